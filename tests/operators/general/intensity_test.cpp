#include "operators/general/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"

#include <opencv2/imgproc.hpp>

using namespace gyxel;
using namespace gyxel::test;

class IntensityTest : public QObject {
    Q_OBJECT

    static Image grey(std::string_view rows, int type = CV_8U) { return Image::grey(numbersOf(rows, type)); }
    std::string values(const char* id, const std::vector<Value>& inputs, const std::string& arguments = "") const {
        return listed(ops_.image(id, inputs, arguments).pixels());
    }

    Operators ops_{general::declareOperators};

private slots:
    void aLevelPartsEveryPixel() {
        QCOMPARE(values("threshold", {grey("89 90 91")}, "level=90"), "0 0 255");
        QCOMPARE(values("threshold", {grey("89 90 91")}, "level=90 objects=dark"), "255 255 0");
        QCOMPARE(values("threshold", {grey("0 255")}, "level=-1e300"), "255 255");
        const Image holed = Image::grey(cv::Mat_<float>({1, 3}, {0.25F, NAN, 0.75F}));
        QCOMPARE(values("threshold", {holed}), "0 0 255");
        QCOMPARE(values("threshold", {holed}, "objects=dark"), "255 0 0");
        QCOMPARE(values("threshold", {grey("7 7")}), "0 0");
        QCOMPARE(values("threshold", {grey("7 7")}, "objects=dark"), "0 0");
        QCOMPARE(values("threshold", {Image::mask(maskOf("##"))}), "255 255");
        QCOMPARE(values("threshold", {grey("9 5 0 5 0")}, "level=8 weak_level=4 method=hysteresis"), "255 255 0 0 0");
        QCOMPARE(
            values("threshold", {grey("10 10 40 10 90 90 90 120 90")}, "method=local radius=1 offset=19").substr(0, 9),
            "0 0 255 0");
    }

    void floatsArePartedAtTheLevelItself() {
        // The float nearest to 0.1 lies above it.
        const Image row = Image::grey(cv::repeat(cv::Mat_<float>({1, 4}, {0.1F, NAN, -INFINITY, INFINITY}), 1, 40));
        const auto parted = [&](const char* arguments) { return ops_.image("threshold", {row}, arguments).pixels(); };
        GYXEL_SAME_VALUES(parted("level=0.1"), cv::repeat(maskOf("#..#"), 1, 40));
        GYXEL_SAME_VALUES(parted("level=0.1 objects=dark"), cv::repeat(maskOf("..#."), 1, 40));
        GYXEL_SAME_VALUES(parted("level=-1e300"), cv::repeat(maskOf("#..#"), 1, 40));
        GYXEL_SAME_VALUES(parted("level=1e300 objects=dark"), cv::repeat(maskOf("#.#."), 1, 40));
    }

    void automaticLevelsIgnoreTheSampleType() {
        const Image cells = ops_.image("synthesize", {}, "width=200 height=200");
        for (const auto& [method, flag] :
             {std::pair("otsu", cv::THRESH_OTSU), std::pair("triangle", cv::THRESH_TRIANGLE)}) {
            cv::Mat peer;
            const double level = cv::threshold(cells.pixels(), peer, 0, 255, flag);
            double ours = 0;
            cv::minMaxLoc(cells.pixels(), nullptr, &ours, nullptr, nullptr,
                          ~ops_.image("threshold", {cells}, std::string("method=") + method).pixels());
            // OpenCV steps one bin into the tail after the triangle's search.
            QCOMPARE(ours, level - (flag == cv::THRESH_TRIANGLE ? 1 : 0));
        }
        for (const char* method : {"method=otsu", "method=li"}) {
            for (const auto& [depth, scale] :
                 {std::pair(CV_16U, 257.0), std::pair(CV_32S, 1e6), std::pair(CV_32F, 1e-3)}) {
                cv::Mat scaled;
                cells.pixels().convertTo(scaled, depth, scale);
                QVERIFY2(ops_.image("threshold", {Image::grey(scaled)}, method) ==
                             ops_.image("threshold", {cells}, method),
                         method);
            }
        }
        // From the mean 42.8, the classes' means 7 and 96.5 give (96.5 − 7) / ln(96.5 / 7) = 34.1.
        QCOMPARE(values("threshold", {grey("0 1 20 43 150")}, "method=li"), "0 0 0 255 255");
    }

    void arithmeticNeverClipsOrWraps() {
        QCOMPARE(values("add", {grey("200 1"), grey("100 1")}), "300 2");
        QCOMPARE(values("subtract", {grey("0/5")}, "value=3"), "-3/2");
        QCOMPARE(values("multiply", {grey("2/3")}, "value=0.5"), "1/1.5");
        QCOMPARE(values("divide", {grey("1 3"), grey("2 4")}), "0.5 0.75");
        QCOMPARE(values("absolute_difference", {grey("1 9"), grey("4 4")}), "3 5");
        QCOMPARE(values("minimum", {grey("1 9")}, "value=4"), "1 4");
        QCOMPARE(values("maximum", {grey("1 9")}, "value=4"), "4 9");
        QCOMPARE(values("square_root", {grey("4 9")}), "2 3");
        QCOMPARE(sampleAt(ops_.image("absolute", {grey("-2147483648", CV_32S)}).pixels(), {}), 2147483648.0);
        QCOMPARE(ops_.image("add", {grey("1")}, "value=1").type(), SampleType::UInt8);
        QCOMPARE(values("replace_nan", {ops_.image("logarithm", {grey("0 1")})}, "value=7"), "7 0");
        QCOMPARE(values("apply_mask", {grey("4 5"), Image::mask(maskOf(".#"))}), "0 5");
        GYXEL_REFUSES(ops_.run("divide", {grey("1")}, "value=0"), "divide by 0");
        GYXEL_REFUSES(ops_.run("multiply", {grey("2")}, "value=1e300"), "too large");
        GYXEL_REFUSES(ops_.run("add", {grey("1"), grey("1 2")}), "crop");
    }

    void oneLateRowWidensTheWholeResult() {
        cv::Mat_<std::uint8_t> pixels(500, 3, 100);
        pixels(70, 0) = 200;
        pixels(499, 2) = 101;
        for (const auto& [factor, type] : {std::pair(2.0, SampleType::UInt16), std::pair(1.5, SampleType::Float32)}) {
            const Image product = ops_.image("multiply", {Image::grey(pixels)}, "value=" + std::to_string(factor));
            QCOMPARE(product.type(), type);
            GYXEL_SAME_VALUES(product.pixels(), cv::Mat_<double>(pixels) * factor);
        }
    }

    void aPageOfNanAddsNothingToTheRangeOfItsStack() {
        const Image stack(Kind::Grey, {cv::Mat_<float>(1, 3, NAN), numbersOf("5 6 9", CV_32F)});
        QCOMPARE(listed(ops_.image("invert", {stack}).pixels(1)), "9 8 5");
    }

    void conversionIsRefusedUnlessToldHow() {
        const Image deep = grey("100 300 1100", CV_16U);
        GYXEL_REFUSES(ops_.run("convert", {deep}, "type=uint8"), "values=stretch");
        QCOMPARE(values("convert", {deep}, "type=uint8 values=clip"), "100 255 255");
        QCOMPARE(values("convert", {deep}, "type=uint8 values=stretch"), "0 51 255");
        QCOMPARE(values("convert", {deep}, "type=int32"), "100 300 1100");
    }

    void tonesFollowTheirFormulas() {
        QCOMPARE(values("invert", {grey("0 10 200")}), "255 245 55");
        QCOMPARE(values("invert", {grey("0 1 1", CV_16U)}), "1 0 0");
        QCOMPARE(values("invert", {grey("-1 0 5", CV_32F)}), "5 4 -1");
        QCOMPARE(values("gamma", {grey("0 51 255")}, "gamma=2"), "0 10 255");
        QCOMPARE(values("stretch", {grey("10 20 60")}), "0 51 255");
        QCOMPARE(values("stretch", {grey("0 10 20 60 250")}, "saturate=50"), "0 0 51 255 255");
        QCOMPARE(values("equalize", {grey("3 4 5 200")}), "0 85 170 255");
    }

    void aSlopingBackgroundGoesAndObjectsStay() {
        const cv::Mat disc = discMask({200, 150}, {150, 70}, 12);
        cv::Mat_<std::uint8_t> lit(disc.size());
        for (int i = 0; i < 200 * 150; ++i)
            lit(i) = static_cast<std::uint8_t>(20 + i % 200 / 2 + i / 200 / 5 + (disc.data[i] != 0 ? 60 : 0));
        const cv::Mat flat = ops_.image("subtract_background", {Image::grey(lit)}, "radius=30").pixels();
        QVERIFY2(cv::norm(flat, disc / 255 * 60, cv::NORM_INF) <= 3,
                 std::to_string(cv::norm(flat, disc / 255 * 60, cv::NORM_INF)).c_str());
        const Image dark = ops_.image("subtract_background", {Image::grey(~lit)}, "radius=30 objects=dark");
        GYXEL_SAME_VALUES(ops_.image("threshold", {dark}, "objects=dark").pixels(), disc);
    }

    void channelsCanBePicked() {
        const Image colour = ops_.image("merge_channels", {grey("255 0 0 0"), grey("0 255 0 0"), grey("0 0 255 0")});
        QCOMPARE(values("to_grey", {colour}), "76 150 29 0");
        QCOMPARE(values("channel", {colour}, "channel=Green"), "0 255 0 0");
        QCOMPARE(listed(std::get<Image>(ops_.run("channels", {colour})[2]).pixels()), "0 0 255 0");
        QCOMPARE(values("labels_from_colours", {colour}), "1 2 3 0");
        QCOMPARE(values("labels_from_colours", {grey("9 7 7 3 9 7")}), "1 0 0 2 1 0");

        const Image file = Image(Kind::Grey, {numbersOf("1"), numbersOf("2"), numbersOf("3"), numbersOf("4")})
                               .withAxes({{"DAPI", "GFP"}, 2});
        const Image second(Kind::Grey, {numbersOf("2"), numbersOf("4")});
        QVERIFY(ops_.image("channel", {file}, "channel=gfp") == second);
        QVERIFY(ops_.image("channel", {file}, "channel=2") == second);
        GYXEL_REFUSES(ops_.run("channel", {file}, "channel=3"), "DAPI, GFP");
        QVERIFY(ops_.image("project", {file}) ==
                Image(Kind::Grey, {numbersOf("3"), numbersOf("4")}).withAxes({{"DAPI", "GFP"}}));
    }
};

GYXEL_SUITE(IntensityTest)
#include "intensity_test.moc"

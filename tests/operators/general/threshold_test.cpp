#include "tests/operators/general/fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class ThresholdTest : public QObject, GeneralFixture {
    Q_OBJECT

private slots:
    void aLevelClassifiesEveryPixel() {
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

    void floatsAreSeparatedAtTheLevelItself() {
        // The float nearest to 0.1 lies above it.
        const Image row = Image::grey(cv::repeat(cv::Mat_<float>({1, 4}, {0.1F, NAN, -INFINITY, INFINITY}), 1, 40));
        const auto separated = [&](const char* arguments) {
            return ops_.image("threshold", {row}, arguments).pixels();
        };
        GYXEL_SAME_VALUES(separated("level=0.1"), cv::repeat(maskOf("#..#"), 1, 40));
        GYXEL_SAME_VALUES(separated("level=0.1 objects=dark"), cv::repeat(maskOf("..#."), 1, 40));
        GYXEL_SAME_VALUES(separated("level=-1e300"), cv::repeat(maskOf("#..#"), 1, 40));
        GYXEL_SAME_VALUES(separated("level=1e300 objects=dark"), cv::repeat(maskOf("#.#."), 1, 40));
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

    void aSharedLevelLeavesEmptySlicesEmpty() {
        const cv::Mat disc = discMask({96, 96}, {48, 48}, 11);
        cv::RNG random(1);
        std::vector<cv::Mat> pages;
        for (const int brightness : {0, 900, 900, 0}) {
            cv::Mat noise(disc.size(), CV_16U);
            random.fill(noise, cv::RNG::NORMAL, 100, 10);
            cv::add(noise, brightness, noise, disc);
            pages.push_back(noise);
        }
        const Image stack(Kind::Grey, pages);
        const cv::Mat empty = zeroPixels(disc.size(), CV_8U);
        QVERIFY(ops_.image("threshold", {stack}, "levels=shared") == Image(Kind::Mask, {empty, disc, disc, empty}));
        const Diagnostics each = diagnose("threshold", {stack});
        for (int page = 0; page < stack.pageCount(); ++page)
            QVERIFY(each.readingsOn(page) == diagnose("threshold", {stack.page(page)}).readingsOn(0));
        QVERIFY(each.readingsOn(0) != each.readingsOn(1));
    }

    void aSharedLevelIsThatOfTheChannelsPagesPutTogether() {
        std::vector<cv::Mat> pages(8);
        std::array<cv::Mat, 2> together;
        for (int page = 0; page < 8; ++page) {
            const int dimming = 1 + page % 2 + page / 4;
            pages[page] =
                ops_.image("synthesize", {}, "width=80 height=60 seed=" + std::to_string(page)).pixels() / dimming;
            together.at(page % 2).push_back(pages[page]);
        }
        const Image stack = Image(Kind::Grey, pages).withAxes({{"a", "b"}, 2, 2});
        for (const std::string method : {"otsu", "triangle", "li", "hysteresis"}) {
            const Diagnostics shared = diagnose("threshold", {stack}, {{"method", method}, {"levels", "shared"}});
            const Image masks = ops_.image("threshold", {stack}, "levels=shared method=" + method);
            QVERIFY(masks.axes() == stack.axes());
            for (int page = 0; page < 8; ++page) {
                std::string levels = "method=" + (method == "hysteresis" ? method : "manual");
                for (const auto& [name, level] :
                     diagnose("threshold", {Image::grey(together.at(page % 2))}, {{"method", method}}).readingsOn(0)) {
                    QCOMPARE(std::get<double>(shared.readingsOn(page).at(name)), std::get<double>(level));
                    levels += " " + name + "=" + toText(level);
                }
                GYXEL_SAME_VALUES(masks.pixels(page), filtered("threshold", stack.page(page), levels));
            }
        }
        QVERIFY(ops_.image("threshold", {stack}, "method=local levels=shared") ==
                ops_.image("threshold", {stack}, "method=local"));
    }
};

GYXEL_SUITE(ThresholdTest)
#include "threshold_test.moc"

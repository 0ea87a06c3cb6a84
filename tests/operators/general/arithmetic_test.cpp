#include "operators/common/samples.h"
#include "operators/general/arithmetic/arithmetic.h"
#include "operators/general/arithmetic/curve.h"
#include "tests/operators/general/fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class ArithmeticTest : public QObject, GeneralFixture {
    Q_OBJECT

    static void compareWithDoubles(const cv::Mat& first, const cv::Mat& second, const cv::Mat& secondInInt32) {
        using enum general::Arithmetic;
        Progress progress;
        for (const auto operation : {Add, Subtract, Multiply, Divide, Minimum, Maximum, AbsoluteDifference}) {
            const int depth = operation == Divide ? CV_32F : first.depth();
            const general::Calculated slow = general::calculate(first, operation, secondInInt32, depth, progress);
            forEachVectorTarget([&](const char* target) {
                const general::Calculated quick = general::calculate(first, operation, second, depth, progress);
                QVERIFY2(samePixels(quick.pixels, slow.pixels), target);
                QVERIFY2(quick.undefined == slow.undefined && quick.rounded == slow.rounded, target);
            });
        }
    }

private slots:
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

    /// A second operand of int32 takes the general way, through doubles.
    void inputsOfOneTypeGiveWhatDoublesGive() {
        for (const auto& [type, most] :
             {std::pair(CV_8U, 12), {CV_8U, 256}, {CV_16U, 200}, {CV_16U, 65536}, {CV_32F, 999}}) {
            cv::Mat1i numbers(42, 77);
            cv::RNG(most).fill(numbers, cv::RNG::UNIFORM, 0, most);
            cv::Mat first;
            numbers.rowRange(0, 21).convertTo(first, type, type == CV_32F ? -0.37 : 1);
            if (type == CV_32F)
                first.at<float>(3, 5) = NAN;
            const cv::Mat second = numbers.rowRange(21, 42);
            compareWithDoubles(first, atDepth(second, type), second);
            for (const int constant : {0, 1}) {
                compareWithDoubles(first, cv::Mat(1, 1, type, cv::Scalar(constant)),
                                   cv::Mat(first.size(), CV_32S, cv::Scalar(constant)));
            }
        }
    }

    void curvesOfFloatsAreThoseOfEachSample() {
        cv::Mat1f pixels(60, 333);
        cv::RNG(1).fill(pixels, cv::RNG::NORMAL, 0, 1);
        pixels.rowRange(0, 20) *= 25;
        cv::exp(pixels.rowRange(0, 40), pixels.rowRange(0, 40));
        int x = 0;
        for (const float odd : {0.F, -0.F, 1.F, 1e-42F, NAN, INFINITY, -INFINITY})
            pixels(30, x += 20) = odd;
        using enum general::Curve::Shape;
        for (const general::Curve& curve : {general::Curve{Logarithm},
                                            {Gamma, {0, 1}, 0.5},
                                            {Gamma, {-1, 9}, 2.2},
                                            {Gamma, {0, 1e30}, 100},
                                            {Gamma, {1, 1}, 2},
                                            {Stretch, {0, 3}},
                                            {Stretch, {1, 1}}}) {
            const cv::Mat expected = mapSamples(pixels, CV_32F, curve);
            forEachVectorTarget([&](const char* target) {
                QVERIFY2(samePixels(general::applyCurve(pixels, CV_32F, curve), expected), target);
            });
        }
        QCOMPARE(sampleAt(filtered("logarithm", grey("100", CV_32F)), {}), double{4.60517019F});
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

    void onlyUndefinedOrRoundedResultsGetAWarning() {
        QVERIFY(warnings("divide", {grey("1 1"), grey("1 0")}).find("replace_nan") != std::string::npos);
        QVERIFY(warnings("multiply", {grey("2147483647", CV_32S)}, {{"value", 3.0}}).find("rounded") !=
                std::string::npos);
        QCOMPARE(warnings("divide", {grey("0 1"), grey("1 3")}), "");
    }
};

GYXEL_SUITE(ArithmeticTest)
#include "arithmetic_test.moc"

#include "tests/operators/morphology/small_images.h"

using namespace gyxel;
using namespace gyxel::morphology;
using namespace gyxel::test;

class SetsTest : public QObject, SmallImages {
    Q_OBJECT

private slots:
    void setOperationsTakeAnyKindOfMask() {
        const std::vector<Value> pair{mask("##.."), grey("700 0 700 0", CV_16U)};
        QCOMPARE(outcome("and", pair), "#...");
        QCOMPARE(outcome("or", pair), "###.");
        QCOMPARE(outcome("xor", pair), ".##.");
        QCOMPARE(outcome("difference", pair), ".#..");
        QCOMPARE(outcome("complement", {grey("0 1")}), "#.");
        GYXEL_REFUSES(ops_.run("and", {mask("#"), mask("##")}), "size");
    }

    void setOperationsExtendToGreyImagesAndStacks() {
        QCOMPARE(outcome("complement", {grey("0 1 2")}), "255 254 253");
        QCOMPARE(outcome("xor", {grey("1 5 9"), grey("3 3 3")}), "2 2 6");
        const Image stack(Kind::Grey, {numbersOf("0 0 0", CV_16U), numbersOf("300 400 500", CV_16U)});
        QCOMPARE(listed(ops_.image("and", {stack, mask("#.#")}).pixels(1)), "300 0 500");
    }

    void anOperandThatLacksAnAxisIsUsedAlongIt() {
        const Axes axes{{"DAPI", "GFP"}, 2, 3};
        std::vector<cv::Mat> pages(12);
        for (int page = 0; page < 12; ++page)
            pages[page] = cv::Mat(1, 3, CV_16U, cv::Scalar(page + 1));
        const Calibration calibration{0.5, 0.5, "µm", 2, 30};
        const Image stack = Image(Kind::Grey, pages).withAxes(axes).withCalibration(calibration);
        const Image perFrame = Image(Kind::Mask, {maskOf("#.."), maskOf(".#."), maskOf("..#")}).withAxes({.frames = 3});
        for (const Image& cut : {ops_.image("and", {stack, perFrame}), ops_.image("and", {perFrame, stack})}) {
            QVERIFY(cut.axes() == axes);
            QVERIFY(cut.calibration() == calibration);
            QCOMPARE(listed(cut.pixels(3)), "4 0 0");
            QCOMPARE(listed(cut.pixels(4)), "0 5 0");
            QCOMPARE(listed(cut.pixels(10)), "0 0 11");
        }
        const Image inverted = ops_.image("complement", {stack});
        QVERIFY(inverted.axes() == axes);
        QCOMPARE(listed(inverted.pixels(11)), "65523 65523 65523");
        const Image twoFrames = Image(Kind::Mask, {maskOf("#.."), maskOf(".#.")}).withAxes({.frames = 2});
        GYXEL_REFUSES(ops_.run("or", {stack, twoFrames}), "frames");
    }

    void theWholeStackDecidesWhetherItIsAMask() {
        const Image binary(Kind::Grey, {numbersOf("0 0"), numbersOf("0 7")});
        QCOMPARE(ops_.image("complement", {binary}).kind(), Kind::Mask);
        const Image levels(Kind::Grey, {numbersOf("0 7"), numbersOf("3 7")});
        QCOMPARE(listed(ops_.image("complement", {levels}).pixels(0)), "255 248");
    }
};

GYXEL_SUITE(SetsTest)
#include "sets_test.moc"

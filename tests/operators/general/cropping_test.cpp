#include "tests/operators/general/fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class CroppingTest : public QObject, GeneralFixture {
    Q_OBJECT

private slots:
    void cropsAndMarginsAreExact() {
        QCOMPARE(values("crop", {six_}, "x=1 height=1"), "2 3");
        QCOMPARE(values("pad", {six_}, "size=0 left=2 fill=mirror"), "2 1 1 2 3/5 4 4 5 6");
        QCOMPARE(values("pad", {six_}, "size=0 top=1 value=9"), "9 9 9/1 2 3/4 5 6");
        QVERIFY(warnings("crop", {six_}, {{"width", 4.0}}).find("cut to 3 × 2") != std::string::npos);
        GYXEL_REFUSES(ops_.run("crop", {six_}, "x=3"), "outside");
        GYXEL_REFUSES(ops_.run("pad", {six_}, "value=256"), "cannot hold");
        QCOMPARE(values("pad", {six_}, "size=0 right=2 fill=wrap"), "1 2 3 1 2/4 5 6 4 5");
        QCOMPARE(values("pad", {six_}, "size=0 bottom=1 fill=repeat"), "1 2 3/4 5 6/4 5 6");
    }

    void onlyTextAtTheBottomIsADataBar() {
        cv::Mat pixels(200, 300, CV_8U);
        cv::RNG(1).fill(pixels, cv::RNG::UNIFORM, 0, 200);
        pixels.rowRange(184, 194) = 255;
        QCOMPARE(filtered("crop_data_bar", Image::grey(pixels.clone())).rows, 200);
        for (int x = 0; x < pixels.cols; x += 4)
            pixels(cv::Rect(x, 184, 2, 10)) = 0;
        GYXEL_SAME_VALUES(filtered("crop_data_bar", Image::grey(pixels)), pixels.rowRange(0, 184));
        QCOMPARE(values("crop_data_bar", {six_}, "rows=1"), "1 2 3");
    }
};

GYXEL_SUITE(CroppingTest)
#include "cropping_test.moc"

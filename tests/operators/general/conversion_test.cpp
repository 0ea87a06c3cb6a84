#include "tests/operators/general/fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class ConversionTest : public QObject, GeneralFixture {
    Q_OBJECT

private slots:
    void conversionIsRefusedUnlessToldHow() {
        const Image deep = grey("100 300 1100", CV_16U);
        GYXEL_REFUSES(ops_.run("convert", {deep}, "type=uint8"), "values=stretch");
        QCOMPARE(values("convert", {deep}, "type=uint8 values=clip"), "100 255 255");
        QCOMPARE(values("convert", {deep}, "type=uint8 values=stretch"), "0 51 255");
        QCOMPARE(values("convert", {deep}, "type=int32"), "100 300 1100");
    }

    void copiesAndCalibrationsChangeNoValue() {
        QVERIFY(ops_.image("copy", {six_}) == six_);
        QVERIFY(ops_.image("calibrate", {six_}, "pixel_width=0.5 unit=um") == six_.withCalibration({0.5, 0.5, "µm"}));
    }

    void greyIsTheLuminance() {
        const Image colour = ops_.image("merge_channels", {grey("255 0 0 0"), grey("0 255 0 0"), grey("0 0 255 0")});
        QCOMPARE(values("to_grey", {colour}), "76 150 29 0");
    }
};

GYXEL_SUITE(ConversionTest)
#include "conversion_test.moc"

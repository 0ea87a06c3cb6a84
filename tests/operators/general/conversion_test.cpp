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

    void luminanceIsTheSameInVectors() {
        for (const int type : {CV_8U, CV_16U, CV_32F}) {
            const cv::Mat colours = noiseOf({3 * 101, 200}, type).pixels().reshape(3);
            const cv::Mat_<cv::Vec3d> exact(colours);
            cv::Mat1d sums(colours.size());
            for (int i = 0; i < 101 * 200; ++i)
                sums(i) = (299 * exact(i)[0] + 587 * exact(i)[1] + 114 * exact(i)[2]) / 1000;
            cv::Mat expected;
            sums.convertTo(expected, type);
            forEachVectorTarget([&](const char* target) {
                QVERIFY2(samePixels(filtered("to_grey", Image::colour(colours)), expected), target);
            });
        }
    }

    void theSpacingOfSlicesFollowsTheUnit() {
        const auto after = [&](const Calibration& before, const char* arguments) {
            return ops_.image("calibrate", {numberedPages({{}, 2, 2}).withCalibration(before)}, arguments)
                .calibration();
        };
        const Calibration scale{0.5, 0.5, "µm", 2, 30};
        QVERIFY(after({}, "pixel_width=0.5 pixel_depth=2 frame_interval=30") == scale);
        QVERIFY(after(scale, "pixel_width=0.25") == (Calibration{0.25, 0.25, "µm", 2, 30}));
        QVERIFY(after(scale, "pixel_width=500 unit=nm").pixelDepth == 2000.0);
        QVERIFY(after({1, 1, "px", 4, 30}, "pixel_width=0.5") == scale);
        QVERIFY(after(scale, "unit=px") == (Calibration{1, 1, "px", std::nullopt, 30}));
    }

    void aCalibrationThatIsLostGetsAWarning() {
        const Image stack = numberedPages({{}, 2, 2}).withCalibration({0.5, 0.5, "µm", 2, 30});
        QVERIFY(warnings("calibrate", {stack}, {{"unit", "cells"}}).ends_with("Give pixel_depth."));
        QCOMPARE(warnings("calibrate", {stack}, {{"pixel_width", 0.5}, {"frame_interval", 2.0}}), "");
    }

    void aSpacingAloneInventsNoPixelWidth() {
        const Image plain = numberedPages({{}, 2, 2});
        const auto after = [&](const Calibration& before, const char* arguments) {
            return ops_.image("calibrate", {plain.withCalibration(before)}, arguments).calibration();
        };
        QVERIFY(after({}, "frame_interval=2") == (Calibration{1, 1, "px", std::nullopt, 2}));
        QVERIFY(after({0.5, 2, "nm", 3, 30}, "frame_interval=2") == (Calibration{0.5, 2, "nm", 3, 2}));
        QVERIFY(after({0.5, 0.5, "µm"}, "pixel_depth=2") == (Calibration{0.5, 0.5, "µm", 2}));
        QCOMPARE(after({500, 500, "nm"}, "pixel_depth=2").pixelDepth.value_or(0), 2000.0);
        QVERIFY(after({}, "pixel_depth=2") == (Calibration{1, 1, "px", 2}));
        QVERIFY(warnings("calibrate", {plain}, {{"pixel_depth", 2.0}}).ends_with("Give pixel_width too."));
        QVERIFY(after({}, "pixel_width=1 pixel_depth=2") == (Calibration{1, 1, "µm", 2}));
        QVERIFY(after({0.5, 0.5, "nm"}, "") == (Calibration{1, 1, "µm"}));
    }
};

GYXEL_SUITE(ConversionTest)
#include "conversion_test.moc"

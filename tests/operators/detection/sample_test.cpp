#include "tests/operators/detection/scenes.h"

using namespace gyxel;
using namespace gyxel::test;

class SampleTest : public QObject {
    Q_OBJECT

    Detectors ops_;

private slots:
    void aPlainPictureIsAllSample() {
        cv::Mat1f slope = discsOn(200, 30, 800);
        for (int x = 0; x < slope.cols; ++x)
            slope.col(x) *= 0.1 + x / 256.0;
        cv::Mat clipped = photographed(discsOn(200, 30, 800)) - 300;
        cv::Mat lone = photographed(discsOn(200, 1, 800)) - 300;
        for (const cv::Mat& pixels : {photographed(discsOn(200, 0, 0)), photographed(slope), clipped, lone,
                                      cv::Mat(512, 512, CV_8U, cv::Scalar(7))}) {
            const Outcome outcome = ops_.run("find_sample", {Image::grey(pixels)});
            QCOMPARE(cv::countNonZero(pixelsOf(outcome)), 512 * 512);
            QVERIFY(outcome.diagnostics.notes.empty());
        }
    }

    void saturatedObjectsAtTheBorderAreNotPadding() {
        cv::Mat picture = photographed(discsOn(200, 30, 800));
        for (const cv::Point centre : {cv::Point(0, 0), {0, 200}, {150, 511}, {300, 511}, {511, 300}})
            cv::circle(picture, centre, 25, 4095, cv::FILLED);
        QCOMPARE(cv::countNonZero(pixelsOf(ops_.run("find_sample", {Image::grey(picture)}))), 512 * 512);
    }

    void paddingOfEitherEndOfTheRangeIsLeftOut() {
        for (const double value : {0, 65535}) {
            cv::Mat mosaic;
            cv::copyMakeBorder(photographed(discsOn(500, 30, 800)), mosaic, 0, 40, 25, 0, cv::BORDER_CONSTANT, value);
            mosaic(cv::Rect(409, 0, 128, 128)) = value;
            const cv::Mat sample = pixelsOf(ops_.run("find_sample", {Image::grey(mosaic)})).clone();
            QCOMPARE(cv::countNonZero(sample != (mosaic != value)), 0);
        }
    }

    void aDataBarIsLeftOutToItsTopRow() {
        const Image picture = Image::grey(withDataBar(photographed(discsOn(3000, 30, 800)), 4095));
        QCOMPARE(cv::boundingRect(pixelsOf(ops_.run("find_sample", {picture}))), cv::Rect(0, 0, 512, 512));
        QCOMPARE(pixelsOf(ops_.run("crop_data_bar", {picture})).rows, 512);
        QCOMPARE(pixelsOf(ops_.run("crop_data_bar", {picture.withAcquisition({.dataBarRows = 72})})).rows, 500);
    }

    void letteringAndAScaleBarAreLeftOut() {
        cv::Mat picture = photographed(discsOn(200, 30, 800));
        cv::putText(picture, "20 um", {200, 104}, cv::FONT_HERSHEY_SIMPLEX, 0.8, 4095, 2);
        picture(cv::Rect(190, 114, 100, 6)) = 4095;
        const cv::Mat sample = pixelsOf(ops_.run("find_sample", {Image::grey(picture)})).clone();
        QCOMPARE(cv::countNonZero(sample & (picture == 4095)), 0);
        QVERIFY(cv::countNonZero(sample) > 512 * 512 - 6000);
    }

    void theSurroundingsOfAFieldStopAreLeftOut() {
        cv::Mat1f light = discsOn(1000, 30, 1500);
        light.setTo(100, ~roundField());
        const cv::Mat sample = pixelsOf(ops_.run("find_sample", {Image::grey(photographed(light))})).clone();
        QCOMPARE(cv::countNonZero(sample & ~roundField()), 0);
        QVERIFY(cv::countNonZero(sample) > 0.95 * cv::countNonZero(roundField()));
    }

    void anEmptyRegionIsWarnedOf() {
        const Outcome outcome = ops_.run("count_cells", {Image::grey(photographed(discsOn(200, 30, 800))),
                                                         Image::mask(zeroPixels({512, 512}, CV_8U))});
        QCOMPARE(summaryCell(outcome, "count"), 0.0);
        QVERIFY(warningsOf(outcome).contains("region"));
    }
};

GYXEL_SUITE(SampleTest)
#include "sample_test.moc"

#include "tests/operators/general/fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class ConvolutionTest : public QObject, GeneralFixture {
    Q_OBJECT

private slots:
    void smallKernelsGiveTheirSums() {
        const Image spot = Image::grey(numbersOf("0 0 0 0/0 0 1 0/0 0 0 0"));
        const Image kernel = Image::grey(numbersOf("1 2/3 -4", CV_32F));
        QCOMPARE(listed(ops_.image("convolve", {spot, kernel}, "normalize=false").pixels()),
                 "0 1 2 0/0 3 -4 0/0 0 0 0");
        QCOMPARE(listed(ops_.image("kernel", {}).pixels()), "1 2 1/2 4 2/1 2 1");
        QCOMPARE(sampleAt(filtered("convolve", spot), {2, 1}), 0.25);
        GYXEL_REFUSES(ops_.run("kernel", {}, "cells=1//2"), "differ in length");
    }

    /// Int32 goes through OpenCV, in doubles.
    void floatsGiveWhatDoublesGive() {
        for (const cv::Size size : {cv::Size(2, 1), {1001, 300}}) {
            const Image image = noiseOf(size, CV_16U);
            const Image wide = ops_.image("convert", {image}, "type=int32");
            for (const char* weights : {"1 0 -7/3 5 2", "1/2/3/4/5/6"}) {
                const Image kernel = grey(weights, CV_32F);
                const Image expected = ops_.image("convolve", {wide, kernel}, "normalize=false");
                forEachVectorTarget([&](const char* target) {
                    QVERIFY2(ops_.image("convolve", {image, kernel}, "normalize=false") == expected, target);
                });
            }
        }
        const Image huge = Image::grey(cv::Mat1f(1, 16, 3e38F));
        forEachVectorTarget(
            [&](const char*) { GYXEL_REFUSES(ops_.run("convolve", {huge}, "normalize=false"), "too large"); });
    }
};

GYXEL_SUITE(ConvolutionTest)
#include "convolution_test.moc"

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
};

GYXEL_SUITE(ConvolutionTest)
#include "convolution_test.moc"

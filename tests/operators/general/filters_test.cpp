#include "operators/general/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"

#include <opencv2/imgproc.hpp>

#include <cmath>
#include <complex>

using namespace gyxel;
using namespace gyxel::test;

class FiltersTest : public QObject {
    Q_OBJECT

    static Image pictureOf(cv::Size size, const std::function<double(int x, int y)>& value) {
        cv::Mat_<float> pixels(size);
        for (int i = 0; i < size.area(); ++i)
            pixels(i) = static_cast<float>(value(i % size.width, i / size.width));
        return Image::grey(pixels);
    }
    static Image noiseOf(cv::Size size, int type) {
        cv::Mat pixels(size, type);
        cv::RNG(3).fill(pixels, cv::RNG::UNIFORM, type >= CV_32S ? -1e9 : 0,
                        type == CV_8U    ? 256
                        : type == CV_16U ? 65536
                                         : 1e9);
        return Image::grey(pixels);
    }
    cv::Mat filtered(const char* id, const Image& image, const std::string& arguments = "") const {
        return ops_.image(id, {image}, arguments).pixels();
    }

    Operators ops_{general::declareOperators};

private slots:
    void theMedianIsThatOfSortingEachSquare() {
        for (const int type : {CV_8U, CV_16U, CV_32S, CV_32F}) {
            for (const int radius : {1, 3}) {
                const Image image = noiseOf({53, 51}, type);
                cv::Mat padded;
                cv::copyMakeBorder(image.pixels(), padded, radius, radius, radius, radius, cv::BORDER_REFLECT);
                padded.convertTo(padded, CV_64F);
                cv::Mat_<double> expected(image.size());
                for (int i = 0; i < 53 * 51; ++i) {
                    cv::Mat square = padded({i % 53, i / 53, 2 * radius + 1, 2 * radius + 1}).clone().reshape(1, 1);
                    cv::sort(square, square, cv::SORT_ASCENDING);
                    expected(i) = square.at<double>(square.cols / 2);
                }
                GYXEL_SAME_VALUES(filtered("median", image, "radius=" + std::to_string(radius)), expected);
            }
        }
    }

    void aGaussianTurnsAStepIntoTheErrorFunction() {
        const Image step = pictureOf({1200, 3}, [](int x, int) { return x >= 600; });
        for (const double sigma : {3.0, 32.0, 33.0, 90.0}) {
            const Image expected =
                pictureOf(step.size(), [&](int x, int) { return std::erfc((599.5 - x) / sigma / std::sqrt(2)) / 2; });
            QVERIFY(cv::norm(filtered("gaussian", step, "sigma=" + std::to_string(sigma)), expected.pixels(),
                             cv::NORM_INF) < 0.002);
        }
    }

    void smallKernelsGiveTheirSums() {
        QCOMPARE(listed(filtered("mean", Image::grey(numbersOf("9 0 0 30")))), "6 3 10 20");
        const Image spot = Image::grey(numbersOf("0 0 0 0/0 0 1 0/0 0 0 0"));
        const Image kernel = Image::grey(numbersOf("1 2/3 -4", CV_32F));
        QCOMPARE(listed(ops_.image("convolve", {spot, kernel}, "normalize=false").pixels()),
                 "0 1 2 0/0 3 -4 0/0 0 0 0");
        QCOMPARE(listed(ops_.image("kernel", {}).pixels()), "1 2 1/2 4 2/1 2 1");
        QCOMPARE(sampleAt(filtered("convolve", spot), {2, 1}), 0.25);
        GYXEL_REFUSES(ops_.run("kernel", {}, "cells=1//2"), "differ in length");
    }

    void derivativesAreInValuesPerPixel() {
        QCOMPARE(sampleAt(filtered("sobel", pictureOf({9, 9}, [](int x, int y) { return 3 * x - 4 * y; })), {4, 4}), 5);
        QCOMPARE(
            sampleAt(filtered("laplacian", pictureOf({9, 9}, [](int x, int y) { return x * x + 2 * y * y; })), {4, 4}),
            6);
        const Image step = pictureOf({9, 2}, [](int x, int) { return x < 4 ? 0 : x == 4 ? 0.01 : 0.02; });
        QCOMPARE(drawn(filtered("canny", step)), "....#..../....#....");
        // A Gaussian line of width w, blurred by σ, curves by w / (w² + σ²)^1.5 along its middle.
        const Image line = pictureOf({61, 61}, [](int x, int) { return std::exp(-(x - 30) * (x - 30) / 32.0); });
        QVERIFY(std::abs(sampleAt(filtered("ridges", line, "sigma=4"), {30, 30}) - 64 / std::pow(32, 1.5)) < 0.005);
        QCOMPARE(sampleAt(filtered("ridges", line, "sigma=4 objects=dark"), {30, 30}), 0);
    }

    void aBilateralFilterKeepsAStep() {
        const Image clean = pictureOf({30, 300}, [](int x, int) { return x < 15 ? 0 : 1000; });
        const Image noisy =
            pictureOf({30, 300}, [](int x, int y) { return (x < 15 ? 0 : 1000) + ((x + y) % 2 == 0 ? 10 : -10); });
        QVERIFY(cv::norm(filtered("bilateral", noisy), clean.pixels(), cv::NORM_INF) < 2);
    }

    void aBandPassHalvesWavesAtItsLimit() {
        for (const auto& [length, gain] : {std::pair(8, 0.5), std::pair(40, 0.97), std::pair(400, 0.5)}) {
            const Image wave =
                pictureOf({1600, 1}, [period = length](int x, int) { return 7 + std::cos(2 * CV_PI * x / period); });
            QVERIFY(std::abs(sampleAt(filtered("band_pass", wave, "smallest=8 largest=400"), {800, 0}) - gain) < 0.01);
        }
    }

    void theFourierTransformIsTheSumOfItsDefinition() {
        for (const cv::Size size : {cv::Size(6, 5), cv::Size(67, 3), cv::Size(1, 71), cv::Size(1, 1)}) {
            const Image image = noiseOf(size, CV_8U);
            const std::vector<Value> parts = ops_.run("fourier", {image});
            for (int k = 0; k < size.area(); ++k) {
                const cv::Point at(k % size.width, k / size.width);
                const cv::Point frequency = at - cv::Point(size.width / 2, size.height / 2);
                std::complex<double> sum;
                for (int i = 0; i < size.area(); ++i) {
                    const cv::Point pixel(i % size.width, i / size.width);
                    const double turns =
                        1.0 * frequency.x * pixel.x / size.width + 1.0 * frequency.y * pixel.y / size.height;
                    sum += std::polar<double>(image.pixels().data[i], -2 * CV_PI * turns);
                }
                const std::complex ours(sampleAt(std::get<Image>(parts[0]).pixels(), at),
                                        sampleAt(std::get<Image>(parts[1]).pixels(), at));
                QVERIFY(std::abs(ours - sum) < 0.01);
            }
            const Image back = ops_.image("inverse_fourier", {parts[0], parts[1]});
            GYXEL_SAME_VALUES(filtered("convert", back, "type=uint8"), image.pixels());
        }
    }

    void thePyramidHoldsWhatItLoses() {
        const Image image = pictureOf({16, 12}, [](int x, int y) { return x * y % 7; });
        cv::Mat restored;
        cv::pyrUp(filtered("pyramid", image, "level=1"), restored);
        restored += std::get<Image>(ops_.run("pyramid", {image}, "level=0")[1]).pixels();
        QVERIFY(cv::norm(restored, image.pixels(), cv::NORM_INF) < 1e-5);
    }
};

GYXEL_SUITE(FiltersTest)
#include "filters_test.moc"

#include "operators/general/smoothing/smoothing.h"
#include "tests/operators/general/fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class SmoothingTest : public QObject, GeneralFixture {
    Q_OBJECT

    static cv::Mat medianBySorting(const cv::Mat& pixels, int radius) {
        cv::Mat padded;
        cv::copyMakeBorder(pixels, padded, radius, radius, radius, radius, cv::BORDER_REFLECT);
        padded.convertTo(padded, CV_64F);
        cv::Mat_<double> medians(pixels.size());
        for (int i = 0; i < pixels.size().area(); ++i) {
            const cv::Mat square = padded({i % pixels.cols, i / pixels.cols, 2 * radius + 1, 2 * radius + 1}).clone();
            std::vector<double> values = square.reshape(1, 1);
            std::ranges::nth_element(values, values.begin() + std::ssize(values) / 2);
            medians(i) = values[values.size() / 2];
        }
        return medians;
    }

private slots:
    /// The radii lie on both sides of those at which the method changes.
    void theMedianIsThatOfSortingEachSquare() {
        for (const int type : {CV_8U, CV_16U, CV_32S, CV_32F}) {
            for (const auto& [radius, size] :
                 {std::pair(1, cv::Size(53, 51)), {3, {70, 51}}, {7, {9, 50}}, {8, {35, 4}}, {23, {5, 6}}}) {
                const Image image = noiseOf(size, type);
                const cv::Mat expected = medianBySorting(image.pixels(), radius);
                forEachVectorTarget([&, arguments = "radius=" + std::to_string(radius)](const char*) {
                    GYXEL_SAME_VALUES(filtered("median", image, arguments), expected);
                });
            }
        }
    }

    void theMedianReachesTheEndsOfEachType() {
        for (const auto& [type, least, most] : {std::tuple(CV_8U, 0.0, 255.0),
                                                {CV_16U, 0.0, 65535.0},
                                                {CV_32S, -2147483648.0, 2147483647.0},
                                                {CV_32F, -3e38, 3e38}}) {
            cv::Mat pixels(20, 40, type, cv::Scalar(least));
            pixels.colRange(19, 40) = most;
            GYXEL_SAME_VALUES(filtered("median", Image::grey(pixels), "radius=7"), pixels);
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

    void theMeanMirrorsAtTheBorder() {
        QCOMPARE(listed(filtered("mean", Image::grey(numbersOf("9 0 0 30")))), "6 3 10 20");
    }

    void theMeanOfIntegersIsThatOfTheirFloats() {
        for (const int type : {CV_8U, CV_16U}) {
            const cv::Mat integers = noiseOf({45, 150}, type).pixels();
            cv::Mat floats;
            integers.convertTo(floats, CV_32F);
            for (const int radius : {0, 1, 6, 22})
                QVERIFY(samePixels(general::boxMean(integers, radius), general::boxMean(floats, radius)));
        }
    }

    void aSmallMeanOfIntegersIsRoundedToTheNearest() {
        for (const auto& [type, step] : {std::pair(CV_8U, 1 / 4.0), {CV_16U, 64.0}}) {
            cv::Mat ramp;
            pictureOf({1030, 600}, [scale = step](int x, int y) { return scale * x + (x * x + y * y * y) % 11 % 3; })
                .pixels()
                .convertTo(ramp, type);
            for (const int radius : {0, 1, 2}) {
                cv::Mat expected;
                general::boxMean(ramp, radius).convertTo(expected, type);
                QVERIFY(samePixels(general::roundedBoxMean(ramp, radius, 1), expected));
            }
        }
    }

    /// A tile may be even where the whole image is not.
    void aBilateralFilterLeavesAnEvenTileAsItIs() {
        const cv::Mat1f even(9, 9, 7.F);
        Progress progress;
        QVERIFY(samePixels(general::bilateralFilter(even, 2, 10, progress), even));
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
};

GYXEL_SUITE(SmoothingTest)
#include "smoothing_test.moc"

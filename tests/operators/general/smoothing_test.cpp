#include "tests/operators/general/fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class SmoothingTest : public QObject, GeneralFixture {
    Q_OBJECT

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

    void theMeanMirrorsAtTheBorder() {
        QCOMPARE(listed(filtered("mean", Image::grey(numbersOf("9 0 0 30")))), "6 3 10 20");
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

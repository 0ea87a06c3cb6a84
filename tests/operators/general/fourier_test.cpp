#include "tests/operators/general/fixture.h"

#include <complex>

using namespace gyxel;
using namespace gyxel::test;

class FourierTest : public QObject, GeneralFixture {
    Q_OBJECT

private slots:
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
};

GYXEL_SUITE(FourierTest)
#include "fourier_test.moc"

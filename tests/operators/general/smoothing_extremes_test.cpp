#include "tests/operators/general/fixture.h"

#include <cfloat>

using namespace gyxel;
using namespace gyxel::test;

/// Values at the ends of float32, such as maps use for "no data", must change only the windows that hold them.
class SmoothingExtremesTest : public QObject, GeneralFixture {
    Q_OBJECT

    static Image terrain() {
        return pictureOf({90, 80}, [](int x, int y) { return (x > 65 ? 150 : 100) + (x * 7 + y * y) % 11; });
    }

    static Image withNoData(float value) {
        cv::Mat1f pixels = terrain().pixels().clone();
        pixels(20, 20) = value;
        return Image::grey(pixels);
    }

    /// The sum of the differences farther than `reach` from the extreme pixel.
    static double differenceBeyond(int reach, const cv::Mat& a, const cv::Mat& b) {
        cv::Mat1b outside(a.size(), 255);
        outside(cv::Rect(20 - reach, 20 - reach, 2 * reach + 1, 2 * reach + 1)) = 0;
        cv::Mat difference;
        cv::absdiff(a, b, difference);
        return cv::norm(difference, cv::NORM_L1, outside);
    }

private slots:
    void anExtremePixelTouchesOnlyItsWindow() {
        struct Filter {
            const char* id;
            const char* arguments;
            int reach;
        };
        for (const auto& [id, arguments, reach] :
             {Filter{"mean", "radius=10", 10}, Filter{"gaussian", "sigma=2", 8}, Filter{"median", "radius=2", 2},
              Filter{"threshold", "method=local radius=10 offset=1.234", 10},
              Filter{"canny", "sigma=1 low=4 high=8", 8}}) {
            for (const float value : {-FLT_MAX, FLT_MAX, 1e20F}) {
                const double difference = differenceBeyond(reach, filtered(id, withNoData(value), arguments),
                                                           filtered(id, terrain(), arguments));
                QVERIFY2(difference == 0, id);
            }
        }
    }

    void soItDoesInALargeKernelAndInTheBilateralFilter() {
        const auto pixels = static_cast<double>(terrain().pixels().total());
        const Image kernel = pictureOf({11, 11}, [](int x, int y) { return 1 + x + y; });
        const auto convolved = [&](const Image& image) { return ops_.image("convolve", {image, kernel}).pixels(); };
        const auto smoothed = [&](const Image& image) { return filtered("bilateral", image, "contrast=10"); };
        for (const float value : {-FLT_MAX, FLT_MAX, 1e20F}) {
            QVERIFY(differenceBeyond(5, convolved(withNoData(value)), convolved(terrain())) < 1e-5 * pixels);
            QCOMPARE(convolved(withNoData(value)).at<float>(20, 20), value / 121);
            QVERIFY(differenceBeyond(4, smoothed(withNoData(value)), smoothed(terrain())) < 1e-3 * pixels);
        }
    }

    void theMeanIsThatOfEachSquare() {
        for (const cv::Size size : {cv::Size(1, 1), {7, 150}, {2100, 3}}) {
            for (const int radius : {0, 1, 9}) {
                const Image image = pictureOf(size, [](int x, int y) { return (x * x + 31 * y) % 97; });
                cv::Mat wide;
                cv::copyMakeBorder(image.pixels(), wide, radius, radius, radius, radius, cv::BORDER_REFLECT);
                const Image expected = pictureOf(
                    size, [&](int x, int y) { return cv::mean(wide({x, y, 2 * radius + 1, 2 * radius + 1}))[0]; });
                QVERIFY(cv::norm(filtered("mean", image, "radius=" + std::to_string(radius)), expected.pixels(),
                                 cv::NORM_INF) < 1e-5);
            }
        }
    }

    void theGreatestFloatIsFinite() {
        for (const char* id : {"bilateral", "canny", "subtract_background"}) {
            QCOMPARE(refusalOf([&] { filtered(id, withNoData(FLT_MAX)); }), "");
            GYXEL_REFUSES(filtered(id, withNoData(HUGE_VALF)), "replace_nan");
        }
    }

    void aVeryWideGaussianHasNoSeam() {
        const Image ramp = pictureOf({70000, 2}, [](int x, int) { return x - 65536; });
        const cv::Range around(65500, 65570);
        QVERIFY(cv::norm(filtered("gaussian", ramp).colRange(around), ramp.pixels().colRange(around), cv::NORM_INF) <
                1e-3);
    }
};

GYXEL_SUITE(SmoothingExtremesTest)
#include "smoothing_extremes_test.moc"

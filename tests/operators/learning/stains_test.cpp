#include "operators/learning/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/suite.h"

#include <opencv2/core.hpp>

#include <array>
#include <cmath>

using namespace gyxel;
using namespace gyxel::test;

class StainsTest : public QObject {
    Q_OBJECT

    Operators ops_{learning::declareOperators};
    const cv::Vec3d haematoxylin_{0.650, 0.704, 0.286};
    const cv::Vec3d eosin_{0.072, 0.990, 0.105};
    const cv::Vec3d dab_{0.268, 0.570, 0.776};
    /// The first stain rises along x and the second along y. Each is 0 in the first ten lines.
    std::array<cv::Mat1f, 2> amounts_{cv::Mat1f(50, 50), cv::Mat1f(50, 50)};

    /// The light that passes, by the law of Beer and Lambert.
    Image slide(const cv::Vec3d& first, const cv::Vec3d& second, int depth, double white) const {
        cv::Mat3f light(amounts_[0].size());
        for (int y = 0; y < light.rows; ++y) {
            for (int x = 0; x < light.cols; ++x) {
                const cv::Vec3d density =
                    amounts_[0](y, x) * cv::normalize(first) + amounts_[1](y, x) * cv::normalize(second);
                for (int channel = 0; channel < 3; ++channel)
                    light(y, x)[channel] = static_cast<float>(std::pow(10, -density[channel]));
            }
        }
        cv::Mat pixels;
        light.convertTo(pixels, depth, white);
        return Image::colour(pixels);
    }

    double worstError(const Image& image, std::string_view arguments) const {
        const std::vector<Value> values = ops_.run("separate_stains", {image}, arguments);
        const auto plane = [&](int output) { return std::get<Image>(values[output]).pixels(); };
        return std::max({cv::norm(plane(0), amounts_[0], cv::NORM_INF), cv::norm(plane(1), amounts_[1], cv::NORM_INF),
                         cv::norm(plane(2), cv::NORM_INF)});
    }

private slots:
    void initTestCase() {
        for (int x = 0; x < amounts_[0].cols; ++x)
            amounts_[0].col(x) = static_cast<float>(std::max(x - 9, 0)) / 80;
        amounts_[1] = amounts_[0].t();
    }

    void recoversTheAmountsOfNamedStains() {
        QVERIFY(worstError(slide(haematoxylin_, eosin_, CV_32F, 1), "") < 1e-4);
        QVERIFY(worstError(slide(haematoxylin_, eosin_, CV_8U, 255), "") < 0.02);
        QVERIFY(worstError(slide(haematoxylin_, eosin_, CV_8U, 220), "white=220") < 0.02);
        QVERIFY(worstError(slide(haematoxylin_, dab_, CV_16U, 4095), "stains=hdab") < 0.002);
    }

    void takesStainsOfOnesOwnOrFindsThem() {
        const Image image = slide({8, 5, 1}, {1, 6, 5}, CV_32F, 1);
        QVERIFY(worstError(image, "") > 0.1);
        QVERIFY(worstError(image, "stains=8,5,1/1,6,5") < 1e-4);
        QVERIFY(worstError(image, "stains=8,5,1/1,6,5/0,0,1") < 1e-4);
        QVERIFY(worstError(image, "stains=auto") < 0.005);
    }

    void keepsBlackFinite() {
        const Image black = Image::colour(cv::Mat::zeros(2, 2, CV_8UC3));
        QVERIFY(cv::checkRange(ops_.image("separate_stains", {black}).pixels()));
    }

    void refusesWhatCannotBeSeparated() {
        const Image image = slide(haematoxylin_, eosin_, CV_8U, 255);
        for (const std::string stains : {"pas", "1,2,3", "1,2/3,4", "1,2,3,4/1,0,0"})
            GYXEL_REFUSES(ops_.run("separate_stains", {image}, "stains=" + stains), "not stains");
        for (const std::string stains : {"1,2,3/2,4,6", "0,0,0/1,0,0", "1,0,0/0,1,0/1,1,0", "1,2,3/1,2,3.01"})
            GYXEL_REFUSES(ops_.run("separate_stains", {image}, "stains=" + stains), "too much alike");
        GYXEL_REFUSES(ops_.run("separate_stains", {slide(dab_, dab_, CV_8U, 255)}, "stains=auto"), "two stains");
        GYXEL_REFUSES(ops_.run("separate_stains", {Image::grey(amounts_[0])}), "colour image");
    }
};

GYXEL_SUITE(StainsTest)
#include "stains_test.moc"

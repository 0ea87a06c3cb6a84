#include "tests/reference/fields.h"

#include <opencv2/imgproc.hpp>

#include <array>
#include <cmath>
#include <sstream>
#include <vector>

namespace gyxel::reference {
namespace {

enum class Margin { None, Padding, FieldStop, DataBar, Lettering };

class FieldMaker {
public:
    FieldMaker(int seed, int largestSide) : random_(0x9e3779b97f4a7c15ULL * (seed + 1)) {
        const double side = 128 * std::pow(largestSide / 128.0, std::pow(random_.uniform(0.0, 1.0), 2));
        size_ = {cvRound(side), cvRound(std::max(128.0, side * random_.uniform(0.7, 1.0)))};
        bits_ = std::array{8, 12, 16, 32}.at(random_.uniform(0, 4));
        top_ = bits_ == 8 ? 255 : bits_ == 16 ? 65535 : 4095;
        field_.hasDarkObjects = chance(0.25);
        ground_ =
            top_ * (field_.hasDarkObjects ? random_.uniform(0.5, 0.7) : logUniform(bits_ == 8 ? 0.06 : 0.01, 0.25));
        noise_ = std::max(1.0, ground_ * logUniform(0.01, field_.hasDarkObjects ? 0.04 : 0.12));
        margin_ = chance(0.5) ? Margin::None : static_cast<Margin>(random_.uniform(1, 5));
        recipe_ << "seed " << seed << ", " << size_ << ", " << bits_ << " bits, dark " << field_.hasDarkObjects
                << ", background " << ground_ << ", noise " << noise_ << ", margin " << static_cast<int>(margin_);
    }

    Field make() {
        const cv::Mat1b shown = shownArea();
        const cv::Mat1f light = unevenLight();
        cv::Mat1f picture(ground_ * light + objectsOn(shown, light));
        if (margin_ == Margin::FieldStop) {
            cv::Mat1f open;
            shown.convertTo(open, CV_32F, 0.9 / 255, 0.1);
            cv::GaussianBlur(open, open, {}, 1);
            picture = picture.mul(open);
        }
        // The variance grows with the signal, as that of photons does.
        for (float& value : picture)
            value += static_cast<float>(random_.gaussian(noiseAt(std::max(value, 0.0F) / ground_)));
        addOutliers(picture);
        addMargin(picture, shown);
        picture = cv::max(cv::min(picture, top_), 0);
        picture.convertTo(field_.pixels,
                          bits_ == 8    ? CV_8U
                          : bits_ == 32 ? CV_32F
                                        : CV_16U,
                          bits_ == 32 ? 1 / top_ : 1);
        field_.recipe = recipe_.str();
        return field_;
    }

private:
    bool chance(double probability) { return random_.uniform(0.0, 1.0) < probability; }
    double logUniform(double low, double high) { return low * std::pow(high / low, random_.uniform(0.0, 1.0)); }
    double noiseAt(double light) const { return noise_ * std::sqrt(0.2 + 0.8 * light); }
    int barHeight() const { return std::max(size_.height / 9, 24); }

    cv::Mat1b shownArea() {
        cv::Mat1b shown(size_, 255);
        if (margin_ == Margin::Padding) {
            const auto width = [&](int side) { return chance(0.6) ? random_.uniform(3, side / 6) : 0; };
            shown.colRange(0, width(size_.width)) = 0;
            shown.rowRange(0, width(size_.height)) = 0;
            shown.colRange(size_.width - width(size_.width), size_.width) = 0;
            shown.rowRange(size_.height - width(size_.height), size_.height) = 0;
        } else if (margin_ == Margin::FieldStop) {
            shown = 0;
            cv::circle(shown, cv::Point(size_ / 2), cvRound(size_.height * random_.uniform(0.46, 0.6)), 255,
                       cv::FILLED);
        } else if (margin_ == Margin::DataBar) {
            shown.rowRange(size_.height - barHeight(), size_.height) = 0;
        } else if (margin_ == Margin::Lettering) {
            shown(cv::Rect(0, 0, 110, 48)) = 0;
        }
        return shown;
    }

    cv::Mat1f unevenLight() {
        const double slope = chance(0.4) ? random_.uniform(0.0, field_.hasDarkObjects ? 0.35 : 0.5) : 0;
        const double vignette = chance(0.3) ? random_.uniform(0.0, 0.6) : 0;
        const double angle = random_.uniform(0.0, 2 * CV_PI);
        const cv::Point2d brightest(random_.uniform(-0.3, 0.3), random_.uniform(-0.3, 0.3));
        cv::Mat1f light(size_);
        for (int y = 0; y < light.rows; ++y) {
            for (int x = 0; x < light.cols; ++x) {
                const cv::Point2d at(2.0 * x / light.cols - 1, 2.0 * y / light.rows - 1);
                const double fall = vignette * (1 - std::exp(-1.5 * (at - brightest).dot(at - brightest)));
                light(y, x) = static_cast<float>(
                    (1 + slope * at.dot({std::cos(angle), std::sin(angle)}) / std::sqrt(2)) * (1 - fall));
            }
        }
        recipe_ << ", slope " << slope << ", vignette " << vignette;
        return light;
    }

    cv::Mat1f objectsOn(const cv::Mat1b& shown, const cv::Mat1f& light) {
        const int wanted = chance(0.1) ? 0 : cvRound(logUniform(1, 300));
        const double usualRadius = random_.uniform(5.0, 15.0);
        const double most = field_.hasDarkObjects ? 0.9 * ground_ / noise_ : 1.3 * (top_ - ground_) / noise_;
        const double dimmest = chance(0.2) ? 3 : logUniform(3, most);
        const double range = chance(0.5) ? 1.2 : logUniform(1, 10);
        const double blur = random_.uniform(0.5, 1.5);
        cv::Mat1f room;
        cv::Mat1b framed;
        cv::copyMakeBorder(shown, framed, 1, 1, 1, 1, cv::BORDER_CONSTANT, 0);
        cv::distanceTransform(framed, room, cv::DIST_L2, cv::DIST_MASK_PRECISE);
        cv::Mat1f objects(size_, 0.0F);
        std::vector<std::pair<cv::Point, double>> placed;
        for (int attempt = 0; attempt < 10 * wanted && std::ssize(placed) < wanted; ++attempt) {
            const cv::Point at(random_.uniform(0, size_.width), random_.uniform(0, size_.height));
            const double radius = usualRadius * random_.uniform(0.85, 1.15);
            const auto touches = [&](const auto& other) {
                return cv::norm(at - other.first) < radius + other.second + 6;
            };
            if (room(at + cv::Point(1, 1)) < radius + 3 || std::ranges::any_of(placed, touches))
                continue;
            placed.emplace_back(at, radius);
            double contrast = std::min(dimmest * logUniform(1, range), most) * noiseAt(light(at));
            if (field_.hasDarkObjects)
                contrast = -std::min(contrast, ground_ * light(at));
            const double value = ground_ * light(at) + contrast;
            const double spread = 2 * noiseAt(value / ground_);
            field_.isSaturated = field_.isSaturated || value + spread > top_ || value - spread < 0;
            const cv::Size2d axes(2 * radius, 2 * radius * random_.uniform(0.75, 1.0));
            cv::ellipse(objects, cv::RotatedRect(at, axes, random_.uniform(0.0F, 180.0F)), contrast, cv::FILLED);
        }
        cv::GaussianBlur(objects, objects, {}, blur);
        field_.count = static_cast<int>(placed.size());
        recipe_ << ", " << placed.size() << " objects of radius " << usualRadius << ", contrast " << dimmest
                << " times up to " << range << ", blur " << blur;
        return objects;
    }

    void addOutliers(cv::Mat1f& picture) {
        const int hotPixels = chance(0.4) ? random_.uniform(1, 2 + size_.area() / 4000) : 0;
        const int specks = chance(0.3) ? random_.uniform(1, 5) : 0;
        for (int i = 0; i < hotPixels + specks; ++i) {
            const int side = i < hotPixels ? 1 : random_.uniform(2, 4);
            const bool isDark = i >= hotPixels && field_.hasDarkObjects;
            picture(cv::Rect(random_.uniform(0, size_.width - side), random_.uniform(0, size_.height - side), side,
                             side)) = isDark ? 0 : static_cast<float>(top_);
        }
        recipe_ << ", " << hotPixels << " hot pixels, " << specks << " specks";
    }

    void addMargin(cv::Mat1f& picture, const cv::Mat1b& shown) const {
        if (margin_ == Margin::Padding || margin_ == Margin::DataBar)
            picture.setTo(0, ~shown);
        if (margin_ == Margin::DataBar)
            cv::putText(picture, "HV 5.00 kV  WD 9.8 mm  2000x", {4, size_.height - 6}, cv::FONT_HERSHEY_SIMPLEX,
                        barHeight() / 50.0, top_, 1 + barHeight() / 50);
        if (margin_ == Margin::Lettering) {
            const double ink = field_.hasDarkObjects ? 0 : top_;
            cv::putText(picture, "50 um", {14, 26}, cv::FONT_HERSHEY_SIMPLEX, 0.7, ink, 2);
            picture(cv::Rect(10, 34, 80, 5)) = static_cast<float>(ink);
        }
    }

    cv::RNG random_;
    cv::Size size_;
    int bits_ = 0;
    double top_ = 0;
    double ground_ = 0;
    double noise_ = 0;
    Margin margin_ = Margin::None;
    Field field_;
    std::ostringstream recipe_;
};

} // namespace

Field randomField(int seed, int largestSide) {
    return FieldMaker(seed, largestSide).make();
}

} // namespace gyxel::reference

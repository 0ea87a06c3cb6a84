#include "operators/morphology/elements/element.h"

#include "core/base/error.h"
#include "core/values/pixels.h"
#include "operators/distance/metrics/ball.h"
#include "operators/distance/metrics/conditions.h"
#include "operators/distance/metrics/distance_formula.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

namespace gyxel::morphology {
namespace {

/// An element symmetric about both axes, from the half width of its row at each distance from the origin.
Element symmetricElement(double radius, const std::function<int(int y)>& halfWidth) {
    const int reach = static_cast<int>(radius);
    std::vector<Chord> chords;
    for (int y = -reach; y <= reach; ++y) {
        const int half = halfWidth(std::abs(y));
        chords.push_back({y, -half, half});
    }
    return Element(std::move(chords));
}

} // namespace

Element::Element(std::vector<Chord> chords) {
    std::ranges::sort(chords);
    for (const Chord& chord : chords) {
        if (!chords_.empty() && chords_.back().y == chord.y && chord.left <= chords_.back().right + 1)
            chords_.back().right = std::max(chords_.back().right, chord.right);
        else
            chords_.push_back(chord);
        bounds_ |= cv::Rect(chord.left, chord.y, chord.length(), 1);
    }
}

Element Element::fromMask(const cv::Mat& mask) {
    std::vector<Chord> chords;
    for (int y = 0; y < mask.rows; ++y) {
        const std::uint8_t* row = mask.ptr(y);
        for (int x = 0; x < mask.cols; ++x) {
            const int dx = x - mask.cols / 2;
            if (row[x] && x > 0 && row[x - 1])
                chords.back().right = dx;
            else if (row[x])
                chords.push_back({y - mask.rows / 2, dx, dx});
        }
    }
    if (chords.empty())
        throw Error("the structuring element is empty; set at least one of its pixels");
    return Element(std::move(chords));
}

Element Element::disc(double radius) {
    // The epsilon lets a radius such as √5, whose square rounds down, reach its pixels.
    const double squared = std::floor(radius * radius + 1e-9);
    return symmetricElement(std::sqrt(squared), [&](int y) { return static_cast<int>(std::sqrt(squared - y * y)); });
}

Element Element::square(double radius) {
    return symmetricElement(radius, [&](int) { return static_cast<int>(radius); });
}

Element Element::diamond(double radius) {
    return symmetricElement(radius, [&](int y) { return static_cast<int>(radius) - y; });
}

Element Element::octagon(double radius) {
    const int corner = static_cast<int>(std::lround(radius * std::numbers::sqrt2));
    return symmetricElement(radius, [&](int y) { return std::min(static_cast<int>(radius), corner - y); });
}

Element Element::line(double radius, double degrees) {
    const double angle = std::fmod(degrees, 180) * std::numbers::pi / 180;
    // The epsilon rounds halves away from 0 despite the rounding error of the sine, as at 30°.
    const double reach = radius + 1e-9;
    const double endX = std::round(reach * std::cos(angle));
    const double endY = std::round(-reach * std::sin(angle));
    const int steps = static_cast<int>(std::max(std::abs(endX), std::abs(endY)));
    std::vector<Chord> chords;
    for (int i = -steps; i <= steps; ++i) {
        const auto along = [&](double end) { return static_cast<int>(std::lround(i * end / std::max(steps, 1))); };
        chords.push_back({along(endY), along(endX), along(endX)});
    }
    return Element(std::move(chords));
}

Element Element::ball(const Metric& metric, double radius) {
    const std::int64_t value = distance::ballValue(metric, radius);
    const cv::Point reach = distance::ballReach(metric, value);
    if (reach.y > 2 * maxRadius)
        throw Error("that ball is over " + std::to_string(2 * reach.y) + " pixels tall; take a smaller radius");
    // Only under a norm is each row of a ball sure to be one chord.
    if (metric.family() == Metric::Family::Chamfer && !distance::normProblem(metric).empty())
        return fromMask(distance::ballMask(metric, value));
    const distance::DistanceFormula ruler(metric);
    return symmetricElement(reach.y, [&](int y) {
        int inside = 0;
        for (int outside = reach.x + 1; outside - inside > 1;) {
            const int middle = (inside + outside) / 2;
            (ruler.raw(middle, y) < value ? inside : outside) = middle;
        }
        return inside;
    });
}

Element Element::shifted(cv::Point move) const {
    std::vector<Chord> chords = chords_;
    for (Chord& chord : chords)
        chord = {chord.y + move.y, chord.left + move.x, chord.right + move.x};
    return Element(std::move(chords));
}

Element Element::reflected() const {
    std::vector<Chord> chords = chords_;
    for (Chord& chord : chords)
        chord = {-chord.y, -chord.right, -chord.left};
    return Element(std::move(chords));
}

Element Element::clipped(cv::Size image) const {
    std::vector<Chord> chords;
    for (const Chord& chord : chords_) {
        const Chord part{chord.y, std::max(chord.left, 1 - image.width), std::min(chord.right, image.width - 1)};
        if (std::abs(part.y) < image.height && part.length() > 0)
            chords.push_back(part);
    }
    return Element(std::move(chords));
}

cv::Mat Element::toMask() const {
    const cv::Point origin(std::max({0, -bounds_.x, bounds_.br().x - 1}),
                           std::max({0, -bounds_.y, bounds_.br().y - 1}));
    cv::Mat mask = zeroPixels({2 * origin.x + 1, 2 * origin.y + 1}, CV_8U);
    for (const Chord& chord : chords_)
        std::fill_n(mask.ptr(origin.y + chord.y) + origin.x + chord.left, chord.length(), 255);
    return mask;
}

} // namespace gyxel::morphology

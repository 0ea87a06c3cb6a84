#include "operators/distance/axis/euclidean_axis.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/distance/maps/euclidean.h"

#include <opencv2/core.hpp>

#include <array>
#include <cmath>
#include <cstring>
#include <optional>

namespace gyxel {
namespace {

/// A pixel of the open disc of `value` around the origin that is outside the one of `other` around `move`, if any.
std::optional<cv::Point> uncoveredPixel(std::int64_t value, cv::Point move, std::int64_t other) {
    // By symmetry the other centre is at (−far, −near), and the pixel ends a row of the first quadrant.
    const bool steep = std::abs(move.y) > std::abs(move.x);
    const std::int64_t far = std::abs(steep ? move.y : move.x);
    const std::int64_t near = std::abs(steep ? move.x : move.y);
    const std::int64_t inside = value - 1;
    const auto apart = static_cast<double>(far * far + near * near);
    const auto opposite =
        static_cast<std::int64_t>(std::sqrt(static_cast<double>(inside) / apart) * static_cast<double>(near));
    for (const int way : {-1, 1}) {
        for (std::int64_t y = opposite + (way > 0 ? 1 : 0); y >= 0 && y * y <= inside; y += way) {
            const double end = std::sqrt(static_cast<double>(inside - y * y));
            const auto x = static_cast<std::int64_t>(end);
            const std::int64_t height = (y + near) * (y + near);
            if ((x + far) * (x + far) + height >= other) {
                const cv::Point pixel(static_cast<int>(steep ? y : x), static_cast<int>(steep ? x : y));
                return cv::Point(move.x > 0 ? -pixel.x : pixel.x, move.y > 0 ? -pixel.y : pixel.y);
            }
            const double across = end + static_cast<double>(far);
            if (across * across + 0.5 < static_cast<double>(other - height))
                break; // From here on even the true circle is covered.
        }
    }
    return std::nullopt;
}

/// The discs of a shape, by the move from each centre to its nearest background pixel.
class Discs {
public:
    explicit Discs(const Offsets& offsets) : dx_(offsets.dx), dy_(offsets.dy), frame_({}, offsets.dx.size()) {}

    std::int64_t value(cv::Point at) const { return std::int64_t{dx_(at)} * dx_(at) + std::int64_t{dy_(at)} * dy_(at); }
    cv::Point offset(cv::Point at) const { return {dx_(at), dy_(at)}; }
    bool contains(cv::Point at) const { return frame_.contains(at); }

    /// The centres whose discs hold the one at `centre` are the pixels of a convex polygon around it: each must be
    /// nearer to every pixel of that disc than to any background pixel. A centre that fails gives a side of the
    /// polygon, which rules out one of the two cones beside it. So one descent of the Stern-Brocot tree in each
    /// quadrant finds a holding centre if there is one.
    bool isHeld(cv::Point centre) const {
        std::array<Side, 4> axes{{{{1, 0}, {}}, {{0, 1}, {}}, {{-1, 0}, {}}, {{0, -1}, {}}}};
        for (Side& axis : axes) {
            if (!findSide(centre, axis))
                return true;
        }
        for (std::size_t quadrant = 0; quadrant < 4; ++quadrant) {
            Side first = axes[quadrant];
            Side second = axes[(quadrant + 1) % 4];
            while (first.normal.ddot(second.move) < 0 && second.normal.ddot(first.move) < 0) {
                Side middle{first.move + second.move, {}};
                if (!contains(centre + middle.move))
                    break;
                if (!findSide(centre, middle))
                    return true;
                (middle.normal.ddot(first.move) < 0 ? second : first) = middle;
            }
        }
        return false;
    }

private:
    /// A move that ends outside the polygon, and the outward normal of a side that it crosses.
    struct Side {
        cv::Point move;
        cv::Point normal;
    };

    /// False if the move ends inside the polygon.
    bool findSide(cv::Point centre, Side& side) const {
        const cv::Point at = centre + side.move;
        side.normal = side.move;
        if (!contains(at))
            return true;
        const auto missed = uncoveredPixel(value(centre), side.move, value(at));
        if (missed)
            side.normal = side.move + offset(at) - *missed;
        return missed.has_value();
    }

    cv::Mat1i dx_;
    cv::Mat1i dy_;
    cv::Rect frame_;
};

/// Thiel's look-up tables for the first few test vectors, which settle most pixels without a search.
class DiscTables {
public:
    explicit DiscTables(int highest) : covering_(highest + 1) {
        for (int y = 0; y * y < highest; ++y) {
            for (int x = y; x * x + y * y < highest; ++x) {
                for (std::size_t i = 0; i < count; ++i) {
                    const cv::Point moved(x + visiblePoints[i].x, y + visiblePoints[i].y);
                    int& entry = covering_[x * x + y * y + 1][i];
                    entry = std::max(entry, moved.dot(moved) + 1);
                }
            }
        }
        for (int value = 1; value <= highest; ++value) {
            for (std::size_t i = 0; i < count; ++i)
                covering_[value][i] = std::max(covering_[value][i], covering_[value - 1][i]);
        }
    }

    /// Looks only in the octant that faces away from the nearest background, where a covering disc is most likely.
    bool cover(const Discs& discs, cv::Point at, std::int64_t value) const {
        if (value >= std::ssize(covering_))
            return false;
        const cv::Point toBackground = discs.offset(at);
        cv::Point along(toBackground.x > 0 ? -1 : 1, 0);
        cv::Point across(0, toBackground.y > 0 ? -1 : 1);
        if (std::abs(toBackground.y) > std::abs(toBackground.x))
            std::swap(along, across);
        for (std::size_t i = 0; i < count; ++i) {
            const cv::Point other = at + along * visiblePoints[i].x + across * visiblePoints[i].y;
            if (discs.contains(other) && discs.value(other) >= covering_[value][i])
                return true;
        }
        return false;
    }

private:
    static constexpr std::size_t count = visiblePoints.size();

    std::vector<std::array<int, count>> covering_;
};

} // namespace

cv::Mat euclideanAxis(const cv::Mat& map, const Metric& metric, Border border, Progress& progress) {
    cv::Mat axis = zeroPixels(map.size(), map.type());
    double highest = 0;
    cv::Point deepest;
    cv::minMaxLoc(map, nullptr, &highest, nullptr, &deepest);
    Progress nearest(progress, 0, 0.2);
    const Discs discs(nearestBackground(nonZero(map), border, {1, 1}, nearest));
    const std::int64_t mostTabled = std::min<std::int64_t>(1 << 20, static_cast<std::int64_t>(map.total() / 16));
    const std::int64_t largest = discs.contains(deepest) ? discs.value(deepest) : 0;
    const DiscTables tables(static_cast<int>(std::min(largest, mostTabled)));

    const bool squared = metric.family() == Metric::Family::Squared;
    const double pixelArea = highest * highest / static_cast<double>(largest);
    forEachBand(map.rows, 16, progress, [&](int begin, int end) {
        cv::Mat1d stored;
        for (cv::Point at(0, begin); at.y < end; ++at.y) {
            progress.check();
            map.row(at.y).convertTo(stored, CV_64F);
            for (at.x = 0; at.x < map.cols; ++at.x) {
                const double given = stored(0, at.x);
                if (given == 0)
                    continue;
                const std::int64_t value = discs.value(at);
                const auto expected = static_cast<double>(value);
                if (squared ? given != expected : !(std::abs(given * given / (pixelArea * expected) - 1) < 1e-6))
                    throw Error("the values are not the distances of their own shape, as after crop or "
                                "reverse_distance; run distance on this image first");
                if (!tables.cover(discs, at, value) && !discs.isHeld(at))
                    std::memcpy(axis.ptr(at.y, at.x), map.ptr(at.y, at.x), map.elemSize());
            }
        }
    });
    return axis;
}

} // namespace gyxel

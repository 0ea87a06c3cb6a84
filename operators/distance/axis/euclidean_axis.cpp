#include "operators/distance/axis/methods.h"

#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/common/lines.h"
#include "operators/distance/axis/axis_kernel.h"
#include "operators/distance/maps/checks.h"
#include "operators/distance/maps/euclidean.h"

#include <opencv2/core.hpp>

#include <array>
#include <cmath>
#include <optional>
#include <span>

namespace gyxel::distance {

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

namespace {

/// The discs of a shape, by the move from each centre to its nearest background pixel.
class Discs {
public:
    Discs(const cv::Mat& mask, Border border, Progress& progress)
        : nearest_(mask, border, progress), domain_({}, mask.size()) {}

    std::int64_t value(cv::Point at) const {
        const cv::Point move = offset(at);
        return std::int64_t{move.x} * move.x + std::int64_t{move.y} * move.y;
    }
    cv::Point offset(cv::Point at) const { return nearest_.offset(at); }
    bool contains(cv::Point at) const { return domain_.contains(at); }

    /// Whether another disc contains the one at `centre`. The centres of such discs fill a convex polygon around it,
    /// since each must be nearer to every pixel of that disc than to any background pixel. A centre that fails gives a
    /// side of the polygon, which rules out one of the two cones beside it. So one descent of the Stern-Brocot tree in
    /// each quadrant finds a covering disc if there is one.
    bool isCovered(cv::Point centre) const {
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

    NearestPixels nearest_;
    cv::Rect domain_;
};

/// Thiel's look-up tables up to `highest`, for `keepUncoveredDiscs`. They decide most pixels without a search.
std::vector<std::int32_t> discTables(int highest) {
    constexpr std::size_t count = visiblePoints.size();
    std::vector<std::int32_t> covering((highest + 1) * count);
    for (int y = 0; y * y < highest; ++y) {
        for (int x = y; x * x + y * y < highest; ++x) {
            for (std::size_t i = 0; i < count; ++i) {
                const cv::Point moved(x + visiblePoints[i].x, y + visiblePoints[i].y);
                std::int32_t& entry = covering[(x * x + y * y + 1) * count + i];
                entry = std::max(entry, moved.dot(moved) + 1);
            }
        }
    }
    for (std::size_t i = count; i < covering.size(); ++i)
        covering[i] = std::max(covering[i], covering[i - count]);
    return covering;
}

/// Writes the squared radii of row `y` to `values`, saturated to int32, and throws if `map` disagrees with them. The
/// map holds lengths if `pixelArea` is given, and squared lengths otherwise.
void readDiscs(const Discs& discs, const cv::Mat& map, std::optional<double> pixelArea, int y, std::int32_t* values) {
    visitSamples(map, [&]<class T>(T) {
        const T* row = map.ptr<T>(y);
        for (int x = 0, width = map.cols; x < width; ++x) {
            if (row[x] == 0)
                continue;
            const std::int64_t value = discs.value({x, y});
            const double given = row[x];
            const double expected = static_cast<double>(value) * pixelArea.value_or(1);
            if (pixelArea ? !(given > 0 && std::abs(given * given - expected) < 1e-6 * expected) : given != expected)
                refuseStaleMap();
            values[x] = static_cast<std::int32_t>(std::min<std::int64_t>(value, INT32_MAX));
        }
    });
}

/// A mask of the centres of the maximal discs.
cv::Mat maximalDiscs(const cv::Mat& map, bool squared, Border border, Progress& progress) {
    cv::Mat1b centres = nonZero(map);
    double highest = 0;
    cv::Point deepest;
    cv::minMaxLoc(map, nullptr, &highest, nullptr, &deepest);
    Progress nearest(progress, 0, 0.2);
    const Discs discs(centres, border, nearest);
    // The tables then take about half as much memory as the map.
    const std::int64_t tableLimit = std::min<std::int64_t>(1 << 20, static_cast<std::int64_t>(map.total() / 26));
    const std::int64_t largest = discs.contains(deepest) ? discs.value(deepest) : 0;
    const std::vector<std::int32_t> tables = discTables(static_cast<int>(std::min(largest, tableLimit)));
    const auto pixelArea = squared ? std::nullopt : std::optional(highest * highest / static_cast<double>(largest));

    const int width = map.cols;
    forEachBand(map.rows, 96, progress, [&](int begin, int end) {
        RowRing<std::int32_t> ring(2 * discReach + 1, width, 0);
        const RowRing<std::int32_t> scratch(1, width, 0);
        std::int32_t* kept = scratch.row();
        for (int y = begin - 2 * discReach; y < end; ++y) {
            progress.check();
            std::fill_n(ring.advance(), width, 0);
            if (y + discReach >= 0 && y + discReach < map.rows)
                readDiscs(discs, map, pixelArea, y + discReach, ring.row());
            if (y < begin)
                continue;
            std::uint8_t* row = centres[y];
            std::fill_n(row, width, 0);
            for (const int x : std::span(kept, keepUncoveredDiscs(ring, width, tables, kept)))
                row[x] = discs.isCovered({x, y}) ? 0 : 255;
        }
    });
    return centres;
}

} // namespace

cv::Mat euclideanAxis(const cv::Mat& map, const Metric& metric, Border border, Progress& progress) {
    const cv::Mat centres = maximalDiscs(map, metric.family() == Metric::Family::Squared, border, progress);
    cv::Mat axis = newPixels(map.size(), map.type());
    forEachLine(map.rows, progress, [&](int y) {
        std::fill_n(axis.ptr(y), axis.cols * axis.elemSize(), 0);
        map.row(y).copyTo(axis.row(y), centres.row(y));
    });
    return axis;
}

} // namespace gyxel::distance

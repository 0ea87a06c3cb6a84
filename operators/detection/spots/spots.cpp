#include "operators/detection/spots/spots.h"

#include "operators/common/quantile.h"
#include "operators/detection/spots/spot_response.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gyxel::detection {
namespace {

constexpr int ringPoints = 24;

/// False beyond the first and the last slice too.
bool isSampled(const SpotResponse& found, cv::Point at) {
    return at.y >= 0 && at.y < found.valid.rows && found.valid(at) != 0;
}

/// Of equal values, the first in raster order is the peak.
bool isHighestWithin(const SpotResponse& found, cv::Point at, int reach, int slices) {
    const float own = found.response(at);
    for (int dz = -slices; dz <= slices; ++dz) {
        for (int dy = -reach; dy <= reach; ++dy) {
            for (int dx = -reach; dx <= reach; ++dx) {
                const cv::Point other = at + cv::Point(dx, dy + dz * found.pitch);
                const bool isEarlier = std::pair(other.y, other.x) < std::pair(at.y, at.x);
                if (isSampled(found, other) && (isEarlier ? found.response(other) >= own : found.response(other) > own))
                    return false;
            }
        }
    }
    return true;
}

/// Whether the response is high on two opposite sides, as along a line that crosses the slice. A microscope stretches a
/// spot along z, so the sides are twice as far away there. Near the first or the last slice, one side must do.
bool liesOnLine(const SpotResponse& found, cv::Point at, double radius, const SpotSettings& settings) {
    const int reach = cvCeil(radius);
    const auto isHigh = [&](cv::Point other) {
        return isSampled(found, other) && found.response(other) > found.response(at) / 2;
    };
    const auto goesThrough = [&](cv::Point step) {
        if (!isHigh(at + step))
            return false;
        const int behind = at.y - step.y;
        return behind < 0 || behind >= found.valid.rows ? found.response(at + step) > 4 * found.noise(at + step)
                                                        : isHigh(at - step);
    };
    for (int dz = 1; dz < settings.slices && (dz - 1) * settings.spacing < 2 * radius; ++dz) {
        for (int dy = -reach; dy <= reach; ++dy) {
            for (int dx = -reach; dx <= reach; ++dx) {
                const cv::Point step(dx, dy + dz * found.pitch);
                const double away = std::hypot(dx, dy, dz * settings.spacing / 2);
                if (away >= radius && (goesThrough(step) || goesThrough(-step)))
                    return true;
            }
        }
    }
    return false;
}

/// The smoothed values on a circle, where it lies in the sample.
std::vector<float> ringAround(const SpotResponse& found, cv::Point2d centre, double radius) {
    std::vector<float> ring;
    for (int i = 0; i < ringPoints; ++i) {
        const double angle = 2 * std::numbers::pi * i / ringPoints;
        const cv::Point2d at = centre + radius * cv::Point2d(std::cos(angle), std::sin(angle));
        if (found.valid(cvRound(at.y), cvRound(at.x)) == 0)
            continue;
        const int x = cvFloor(at.x);
        const int y = cvFloor(at.y);
        const auto along = [&](int row) { return std::lerp(found.smooth(row, x), found.smooth(row, x + 1), at.x - x); };
        ring.push_back(static_cast<float>(std::lerp(along(y), along(y + 1), at.y - y)));
    }
    return ring;
}

/// Whether the response falls about equally fast in all directions, which it does not along a line (Lowe 2004).
bool isRoundPeak(const cv::Mat1f& response, cv::Point at) {
    const auto value = [&](int dx, int dy) { return static_cast<double>(response(at.y + dy, at.x + dx)); };
    const double xx = value(-1, 0) - 2 * value(0, 0) + value(1, 0);
    const double yy = value(0, -1) - 2 * value(0, 0) + value(0, 1);
    const double xy = (value(1, 1) + value(-1, -1) - value(1, -1) - value(-1, 1)) / 4;
    constexpr double ratio = 5;
    return (xx + yy) * (xx + yy) * ratio < (ratio + 1) * (ratio + 1) * (xx * yy - xy * xy);
}

/// The top of the parabola through the peak and its two neighbours along `step`, relative to the peak.
double peakOffset(const SpotResponse& found, cv::Point at, cv::Point step) {
    if (!isSampled(found, at - step) || !isSampled(found, at + step))
        return 0;
    const double before = found.response(at - step);
    const double after = found.response(at + step);
    const double bend = before - 2.0 * found.response(at) + after;
    return bend < 0 ? std::clamp((before - after) / (2 * bend), -0.5, 0.5) : 0;
}

bool isHotPixel(const SpotResponse& found, cv::Point at, double surroundings) {
    double sum = 0;
    int count = 0;
    for (const cv::Point step : {cv::Point(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
        if (found.valid(at + step) != 0) {
            sum += found.values(at + step) - surroundings;
            ++count;
        }
    }
    return sum < 0.15 * count * (found.values(at) - surroundings);
}

void judgePeak(const SpotResponse& found, cv::Point at, const SpotSettings& settings, FoundSpots& all) {
    const cv::Point2d centre(at.x + peakOffset(found, at, {1, 0}), at.y + peakOffset(found, at, {0, 1}));
    const double ringRadius = 2.5 * std::max(settings.radius, 1.0);
    const std::vector<float> ring = ringAround(found, centre, ringRadius);
    if (ring.empty())
        return;
    // A third of a whole ring may lie on other spots. Inside an edge, half of it is as bright as the centre.
    const double surroundings = ring.size() == ringPoints ? quantile(ring, 0.67) : std::ranges::max(ring);
    const double height = found.smooth(at) - surroundings;
    // Half way out, a spot has lost half of its height, and the round top of a large object a quarter.
    const double halfWay = found.smooth(at) - quantile(ringAround(found, centre, ringRadius / 2), 0.67);
    if (height < settings.significance * found.noise(at) || halfWay < 0.32 * height)
        return;
    // At the edge of the sample the response is distorted, but a line still leaves one side of the ring bright.
    if (ring.size() == ringPoints ? !isRoundPeak(found.response, at)
                                  : height < 0.5 * (found.smooth(at) - quantile(ring, 0.5)))
        return;
    if (liesOnLine(found, at, ringRadius, settings))
        return;
    if (settings.radius >= 1.5 && isHotPixel(found, at, surroundings)) {
        ++all.hotPixels;
        return;
    }
    const int z = at.y / found.pitch;
    const cv::Point3d place(centre.x - found.margin, centre.y - (found.margin + z * found.pitch),
                            z + peakOffset(found, at, {0, found.pitch}));
    all.spots.push_back({at - cv::Point(found.margin, (2 * z + 1) * found.margin), place,
                         found.values(at) - quantile(ring, 0.5), found.response(at) / found.noise(at)});
}

} // namespace

FoundSpots findSpots(const cv::Mat& grey, const cv::Mat& sample, const SpotSettings& settings, Progress& progress) {
    const int margin = cvCeil(2.5 * settings.radius) + 4;
    const SpotResponse found = spotResponse(grey, sample, settings, margin, progress);
    const int reach = std::max(1, cvFloor(settings.radius));
    const int slices =
        std::max(1, static_cast<int>(std::min<double>(1.5 * settings.radius / settings.spacing, settings.slices)));
    FoundSpots all;
    for (int y = margin; y < found.valid.rows - margin; ++y) {
        progress.check();
        for (int x = margin; x < margin + grey.cols; ++x) {
            if (found.valid(y, x) != 0 && found.response(y, x) > settings.significance * found.noise(y, x) &&
                isHighestWithin(found, {x, y}, 1, 1) && isHighestWithin(found, {x, y}, reach, slices))
                judgePeak(found, {x, y}, settings, all);
        }
    }
    return all;
}

} // namespace gyxel::detection

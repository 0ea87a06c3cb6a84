#pragma once

#include "core/base/progress.h"
#include "operators/distance/metrics/distance_formula.h"
#include "operators/skeleton/lines/neighbours.h"

#include <opencv2/core/mat.hpp>

#include <cmath>

namespace gyxel::skeleton {

/// Reads a uint16 or int32 distance image, and gives 0 outside it.
class MapReader {
public:
    explicit MapReader(const cv::Mat& pixels);

    /// For a pixel inside the image.
    int at(cv::Point point) const {
        return isWide_ ? pixels_.ptr<std::int32_t>(point.y)[point.x] : pixels_.ptr<std::uint16_t>(point.y)[point.x];
    }
    int atAny(cv::Point point) const {
        return cv::Rect(0, 0, pixels_.cols, pixels_.rows).contains(point) ? at(point) : 0;
    }

    /// The 3×3 window in raster order.
    std::array<int, 9> around(cv::Point point) const {
        if (point.x > 0 && point.y > 0 && point.x + 1 < pixels_.cols && point.y + 1 < pixels_.rows) [[likely]]
            return isWide_ ? inside<std::int32_t>(point) : inside<std::uint16_t>(point);
        return atBorder(point);
    }

private:
    template <class T>
    std::array<int, 9> inside(cv::Point point) const {
        const T* above = pixels_.ptr<T>(point.y - 1) + point.x;
        const T* row = pixels_.ptr<T>(point.y) + point.x;
        const T* below = pixels_.ptr<T>(point.y + 1) + point.x;
        return {above[-1], above[0], above[1], row[-1], row[0], row[1], below[-1], below[0], below[1]};
    }
    std::array<int, 9> atBorder(cv::Point point) const;

    cv::Mat pixels_;
    bool isWide_;
};

/// The neighbours that are higher than the centre of a window. Of two equal pixels the later in raster order is the
/// higher, so that no two are equal and every pass has one lowest pixel.
template <class T>
Neighbours higherIn(const std::array<T, 9>& window) {
    const T centre = window[neighbours::centre];
    const auto bit = [](bool isSet, int index) { return static_cast<Neighbours>(isSet) << index; };
    return bit(window[0] > centre, 0) | bit(window[1] > centre, 1) | bit(window[2] > centre, 2) |
           bit(window[3] > centre, 3) | bit(window[5] >= centre, 5) | bit(window[6] >= centre, 6) |
           bit(window[7] >= centre, 7) | bit(window[8] >= centre, 8);
}

/// Whether a pixel of a map may have no lower direct neighbour, as on the diagonals of d8.
bool hasPlateaus(const Metric& metric);
/// Such a map with its ties broken by the number of higher direct neighbours, so that it has no false minima; int32.
cv::Mat withTiesBroken(const cv::Mat& map, const Metric& metric, const Progress& progress);

/// Turns raw values and moves into lengths in pixel widths.
class MetricEvaluator {
public:
    /// The lengths of short moves within `size` are precomputed.
    MetricEvaluator(const Metric& metric, cv::Size size);

    double radius(int raw) const { return isSquared_ ? std::sqrt(raw) : raw * unit_; }
    double length(cv::Point move) const {
        const int x = std::abs(move.x);
        const int y = std::abs(move.y);
        return x < near_.width && y < near_.height ? lengths_[y * near_.width + x] : farLength(x, y);
    }

private:
    double farLength(int x, int y) const;

    distance::DistanceFormula formula_;
    bool isSquared_;
    double unit_;
    cv::Size near_;
    std::vector<double> lengths_;
};

} // namespace gyxel::skeleton

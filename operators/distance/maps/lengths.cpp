#include "operators/distance/maps/lengths.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/values/pixels.h"
#include "operators/distance/design/chamfer_error.h"

#include <opencv2/core.hpp>

namespace gyxel::distance {

cv::Mat lengthsOf(const cv::Mat& values, const Metric& metric, double pixelWidth, Progress& progress) {
    const double scale = metric.family() == Metric::Family::Euclidean ? 1 : metric.length(1) * pixelWidth;
    cv::Mat lengths = newPixels(values.size(), CV_32F);
    forEachBand(values.rows, 64, progress, [&](int begin, int end) {
        cv::Mat row;
        for (int y = begin; y < end; ++y) {
            values.row(y).convertTo(row, CV_64F);
            if (metric.family() == Metric::Family::Squared)
                cv::sqrt(row, row);
            row.convertTo(lengths.row(y), CV_32F, scale);
        }
    });
    return lengths;
}

bool givesTrueLengths(const Metric& metric, const Calibration& calibration) {
    const double aspect = calibration.pixelHeight / calibration.pixelWidth;
    const double rounding = metric.isOblong() ? 1.0 / metric.weight(1, 0) : 0;
    return metric.family() == Metric::Family::Euclidean || !calibration.hasScale() ||
           std::abs(aspectOf(metric) - aspect) <= std::max(rounding, 0.02 * aspect);
}

bool givesTrueLengths(const DistanceRule& rule, const Calibration& calibration) {
    if (rule.dimensions == 2 || rule.metric.family() == Metric::Family::Euclidean)
        return givesTrueLengths(rule.metric, calibration);
    const cv::Point3d voxel = calibration.voxelSize();
    return std::abs(voxel.y - voxel.x) <= 0.02 * voxel.y && std::abs(voxel.z - voxel.x) <= 0.02 * voxel.z;
}

void requireMatchingPixels(const Image& image, const Metric& metric) {
    const double aspect = image.calibration().pixelHeight / image.calibration().pixelWidth;
    if (!givesTrueLengths(metric, image.calibration()))
        throw Error(
            metric.text() + " gives wrong lengths on pixels that are " + formatNumber(aspect, 4) +
            " times as high as they are wide; use metric=euclidean, or a mask from chamfer_search with that aspect");
}

void requireTrueLengths(const Image& distances) {
    const DistanceRule& rule = *distances.rule();
    if (rule.dimensions == 2)
        return requireMatchingPixels(distances, rule.metric);
    const cv::Point3d voxel = distances.calibration().voxelSize();
    if (!givesTrueLengths(rule, distances.calibration()))
        throw Error(rule.metric.text() + " gives wrong lengths on voxels of " + formatNumber(voxel.x, 4) + " × " +
                    formatNumber(voxel.y, 4) + " × " + formatNumber(voxel.z, 4) + "; use euclidean_distance");
}

} // namespace gyxel::distance

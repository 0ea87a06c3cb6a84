#include "operators/skeleton/lines/skeleton.h"

#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/distance/axis/medial_axis.h"
#include "operators/skeleton/lines/scan.h"
#include "operators/skeleton/lines/steps.h"

#include <cstring>

namespace gyxel::skeleton {
namespace {

BitPlane medialLineFrom(const cv::Mat& axis, const cv::Mat& map, const Metric& metric, Progress& progress) {
    auto [line, looseEnds] = scanMap(axis, CriticalPoint::Maximum, progress);
    cv::Mat order = map;
    if (hasPlateaus(metric)) {
        order = withTiesBroken(map, metric, progress);
        // The axis alone does not tell which of two equal pixels is now the higher.
        looseEnds = line;
    }
    auto [object, saddles] = scanMap(order, CriticalPoint::Saddle, progress);
    addAscents(line, looseEnds, saddles, map, order, metric, progress);
    fillFalseHoles(line, std::move(object), progress);
    return std::move(line);
}

/// Overwrites `canvas` with `values` on the line and 0 elsewhere.
cv::Mat painted(cv::Mat canvas, const BitPlane& line, const cv::Mat& values, Progress& progress) {
    const auto paintRow = [&]<class T>(T, int y) {
        T* row = canvas.ptr<T>(y);
        const T* from = values.ptr<T>(y);
        std::memset(row, 0, sizeof(T) * canvas.cols);
        for (int index = 0; index < line.wordCount(); ++index) {
            for (BitPlane::Word bits = line.row(y)[index]; bits != 0; bits &= bits - 1) {
                const int x = 64 * index + std::countr_zero(bits);
                row[x] = from[x];
            }
        }
    };
    forEachBand(canvas.rows, 128, progress, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            if (values.type() == CV_32S)
                paintRow(std::int32_t{}, y);
            else
                paintRow(std::uint16_t{}, y);
        }
    });
    return canvas;
}

cv::Mat valuesOn(const BitPlane& line, const cv::Mat& values, Progress& progress) {
    return painted(newPixels(values.size(), values.type()), line, values, progress);
}

} // namespace

cv::Mat weightedSkeleton(const cv::Mat& map, const Metric& metric, Border border, double prune, Progress& progress) {
    Progress axisProgress(progress, 0, 0.3);
    Progress lineProgress(progress, 0.3, 0.6);
    Progress paintProgress(progress, 0.95, 1);
    const cv::Mat axis = distance::medialAxis(map, metric, border, axisProgress);
    BitPlane line = medialLineFrom(axis, map, metric, lineProgress);
    progress.report(0.6);
    const MapReader values(map);
    reduceToUnitWidth(line, values, progress);
    progress.report(0.7);
    pruneBranches(line, values, metric, prune, progress);
    reduceToUnitWidth(line, values, progress);
    progress.report(0.9);
    removeSpurs(line, values, prune, progress);
    straightenZigzags(line, values, progress);
    cutCornerBranches(line, values, metric, prune, progress);
    return painted(axis, line, map, paintProgress);
}

cv::Mat medialLine(const cv::Mat& map, const Metric& metric, Border border, Progress& progress) {
    Progress axisProgress(progress, 0, 0.5);
    Progress lineProgress(progress, 0.5, 1);
    const cv::Mat axis = distance::medialAxis(map, metric, border, axisProgress);
    return painted(axis, medialLineFrom(axis, map, metric, lineProgress), map, lineProgress);
}

cv::Mat reduceLine(const cv::Mat& line, Progress& progress) {
    BitPlane kept = objectOf(line, progress);
    reduceToUnitWidth(kept, MapReader(line), progress);
    return valuesOn(kept, line, progress);
}

cv::Mat pruneSkeleton(const cv::Mat& skeleton, const Metric& metric, double prune, Progress& progress) {
    BitPlane kept = objectOf(skeleton, progress);
    const MapReader values(skeleton);
    pruneBranches(kept, values, metric, prune, progress);
    reduceToUnitWidth(kept, values, progress);
    return valuesOn(kept, skeleton, progress);
}

cv::Mat beautifySkeleton(const cv::Mat& skeleton, const cv::Mat& map, const Metric& metric, double prune,
                         Progress& progress) {
    BitPlane kept = objectOf(skeleton, progress);
    removeSpurs(kept, MapReader(skeleton), prune, progress);
    if (map.empty())
        return valuesOn(kept, skeleton, progress);
    const MapReader values(map);
    straightenZigzags(kept, values, progress);
    cutCornerBranches(kept, values, metric, prune, progress);
    return valuesOn(kept, map, progress);
}

bool isThin(const cv::Mat& line, Progress& progress) {
    return hasUnitWidth(objectOf(line, progress), progress);
}

} // namespace gyxel::skeleton

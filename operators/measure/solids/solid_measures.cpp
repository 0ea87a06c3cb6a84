#include "operators/measure/solids/solid_measures.h"

#include "core/base/limits.h"
#include "core/values/convex_hull.h"
#include "operators/common/runs.h"
#include "operators/distance/volume_maps/each_plane.h"
#include "operators/distance/volume_maps/euclidean_volume.h"
#include "operators/measure/solids/surfaces.h"

#include <opencv2/core.hpp>

#include <cmath>
#include <map>
#include <numbers>

namespace gyxel::measure {
namespace {

struct VoxelRun {
    int begin = 0;
    int end = 0;
    int y = 0;
    int z = 0;
};

using VoxelRuns = std::vector<VoxelRun>;

std::map<int, VoxelRuns> runsByLabel(const Voxels& labels, const Progress& progress) {
    const Extent extent = labels.extent();
    std::map<int, VoxelRuns> runs;
    for (int z = 0; z < extent.depth; ++z) {
        progress.check();
        for (int y = 0; y < extent.height; ++y) {
            const int* row = labels.row<int>(y, z);
            forEachObjectRun(row, extent.width,
                             [&](int begin, int end) { runs[row[begin]].push_back({begin, end, y, z}); });
        }
    }
    return runs;
}

/// The greatest squared distance from the background in each run of a mask, in voxel widths.
class RunDepths {
public:
    RunDepths(const Voxels& mask, cv::Point3d voxel, Progress& progress) : slices_(mask.extent().depth) {
        distance::forEachSquaredRow(
            mask, Border::Background, voxel, progress, [&](int y, int z, std::span<const double> squares) {
                forEachObjectRun(mask.row<std::uint8_t>(y, z), mask.extent().width, [&](int begin, int end) {
                    slices_[z].push_back({{y, begin}, std::ranges::max(squares.subspan(begin, end - begin))});
                });
            });
    }

    /// Of runs of the mask, whose first voxel lies at `origin`.
    double deepest(const VoxelRuns& runs, cv::Point3i origin = {}) const {
        double most = 0;
        for (const VoxelRun& run : runs) {
            const Start start(run.y - origin.y, run.begin - origin.x);
            most =
                std::max(most, std::ranges::lower_bound(slices_[run.z - origin.z], start, {}, &Entry::start)->square);
        }
        return most;
    }

private:
    using Start = std::pair<int, int>;
    struct Entry {
        Start start;
        double square;
    };

    std::vector<std::vector<Entry>> slices_;
};

void paintRuns(const VoxelRuns& runs, cv::Point3i origin, Voxels& mask) {
    for (const VoxelRun& run : runs)
        std::fill_n(mask.row<std::uint8_t>(run.y - origin.y, run.z - origin.z) + run.begin - origin.x,
                    run.end - run.begin, 1);
}

/// The first voxel and the size of the box around an object, with one more slice so that it is a volume.
std::pair<cv::Point3i, Extent> boxOfRuns(const VoxelRuns& runs) {
    cv::Rect box;
    for (const VoxelRun& run : runs)
        box |= cv::Rect(run.begin, run.y, run.end - run.begin, 1);
    return {{box.x, box.y, runs.front().z}, {box.width, box.height, runs.back().z - runs.front().z + 2}};
}

/// The greatest squared distance in one object, with every other label as background.
double deepestSquareAlone(const VoxelRuns& runs, cv::Point3d voxel, Progress& progress) {
    const auto [origin, extent] = boxOfRuns(runs);
    Voxels alone = Voxels::zeros(extent, CV_8U);
    paintRuns(runs, origin, alone);
    return RunDepths(alone, voxel, progress).deepest(runs, origin);
}

/// Sets the inscribed radii of the objects that touch no other, from one distance map.
void measureLoneDepths(const std::map<int, VoxelRuns>& runs, const std::vector<SolidMeasures*>& objects, Extent extent,
                       cv::Point3d voxel, Progress& progress) {
    if (objects.empty())
        return;
    Voxels mask = Voxels::zeros(extent, CV_8U);
    for (const SolidMeasures* object : objects)
        paintRuns(runs.at(object->label), {}, mask);
    const RunDepths depths(mask, voxel, progress);
    forEachIndex(0, static_cast<int>(objects.size()), [&](int i) {
        objects[i]->inscribedRadius = voxel.x * std::sqrt(depths.deepest(runs.at(objects[i]->label)));
    });
}

/// The longest distance between two corners of the voxels.
double longestChord(const VoxelRuns& runs, cv::Point3d voxel) {
    std::vector<cv::Point3i> points;
    for (const VoxelRun& run : runs) {
        if (points.empty() || points.back().y != run.y || points.back().z != run.z)
            points.insert(points.end(), 2, {run.begin, run.y, run.z});
        points.back().x = run.end - 1;
    }
    // A corner of the hull is one in each plane through it too. The axes are turned three times, and so end as they
    // were.
    for (int turn = 0; turn < 3; ++turn) {
        std::map<int, std::vector<cv::Point>> planes;
        for (const cv::Point3i point : points)
            planes[point.z].emplace_back(point.x, point.y);
        points.clear();
        for (auto& [z, plane] : planes) {
            for (const cv::Point corner : convexHull(std::move(plane)))
                points.emplace_back(corner.y, z, corner.x);
        }
    }
    double longest = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        for (const cv::Point3i other : std::span(points).subspan(i)) {
            const cv::Point3i step = other - points[i];
            const cv::Point3d apart((std::abs(step.x) + 1) * voxel.x, (std::abs(step.y) + 1) * voxel.y,
                                    (std::abs(step.z) + 1) * voxel.z);
            longest = std::max(longest, apart.dot(apart));
        }
    }
    return std::sqrt(longest);
}

void measureMoments(const VoxelRuns& runs, Extent extent, cv::Point3d voxel, SolidMeasures& object) {
    const auto middleOf = [](const VoxelRun& run) { return cv::Vec3d((run.begin + run.end - 1) / 2.0, run.y, run.z); };
    cv::Vec3d sum;
    for (const VoxelRun& run : runs) {
        object.pixels += run.end - run.begin;
        sum += middleOf(run) * (run.end - run.begin);
        object.touchesBorder |= !extent.contains({run.begin - 1, run.y - 1, run.z - 1}) ||
                                !extent.contains({run.end, run.y + 1, run.z + 1});
    }
    const auto count = static_cast<double>(object.pixels);
    const cv::Vec3d centre(sum[0] / count, sum[1] / count, sum[2] / count);
    cv::Matx33d spread;
    for (const VoxelRun& run : runs) {
        const double length = run.end - run.begin;
        const cv::Vec3d away = middleOf(run) - centre;
        spread += (away * away.t() + cv::Matx33d::diag({length * length / 12, 1 / 12.0, 1 / 12.0})) * (length / count);
    }
    const cv::Matx33d scale = cv::Matx33d::diag({1, voxel.y / voxel.x, voxel.z / voxel.x});
    cv::Vec3d variances;
    cv::eigen(scale * spread * scale, variances);
    // Along each axis of an ellipsoid, the variance is a fifth of the squared radius.
    object.majorAxis = 2 * std::sqrt(5 * variances[0]) * voxel.x;
    object.middleAxis = 2 * std::sqrt(5 * variances[1]) * voxel.x;
    object.minorAxis = 2 * std::sqrt(5 * variances[2]) * voxel.x;
    object.x = centre[0] * voxel.x;
    object.y = centre[1] * voxel.y;
    object.z = centre[2] * voxel.z;
    object.volume = count * voxel.x * voxel.y * voxel.z;
    object.equivalentDiameter = std::cbrt(6 * object.volume / std::numbers::pi);
}

std::vector<double> samplesUnder(const VoxelRuns& runs, const Voxels& intensity, std::int64_t count) {
    std::vector<double> values;
    if (intensity.empty())
        return values;
    checkMemory(static_cast<double>(count) * sizeof(double), "the median intensity of so large an object");
    values.reserve(count);
    visitSamples(intensity.slice(0), [&]<class T>(T) {
        for (const VoxelRun& run : runs)
            values.insert(values.end(), intensity.row<T>(run.y, run.z) + run.begin,
                          intensity.row<T>(run.y, run.z) + run.end);
    });
    return values;
}

} // namespace

std::vector<SolidMeasures> measureSolids(Voxels labels, const Voxels& intensity, cv::Point3d voxel,
                                         Progress& progress) {
    const Extent extent = labels.extent();
    checkMemory(6 * static_cast<double>(extent.count()), "measuring this volume");
    Progress counting(progress, 0, 0.3);
    const auto surfaces = surfacesOf(labels, voxel, counting);
    const std::map<int, VoxelRuns> allRuns = runsByLabel(std::exchange(labels, {}), progress);
    std::vector<SolidMeasures> objects;
    objects.reserve(allRuns.size());
    std::vector<SolidMeasures*> lone;
    for (const auto& [label, runs] : allRuns) {
        SolidMeasures& object = objects.emplace_back();
        object.label = label;
        // Large boxes are mapped one after another, so that the threads together hold at most one volume.
        Progress part(progress, 0.4, 0.4);
        if (!surfaces.at(label).touchesOtherLabel)
            lone.push_back(&object);
        else if (boxOfRuns(runs).second.count() > extent.count() / threadCount())
            object.inscribedRadius = voxel.x * std::sqrt(deepestSquareAlone(runs, voxel, part));
    }
    Progress mapping(progress, 0.4, 0.7);
    measureLoneDepths(allRuns, lone, extent, voxel, mapping);
    Progress measuring(progress, 0.7, 1);
    distance::forEachPlane(static_cast<int>(objects.size()), measuring, [&](int index) {
        SolidMeasures& object = objects[index];
        const VoxelRuns& runs = allRuns.at(object.label);
        const SurfaceFacts& surface = surfaces.at(object.label);
        measureMoments(runs, extent, voxel, object);
        setIntensities(samplesUnder(runs, intensity, object.pixels), object);
        object.surfaceArea = surface.area;
        object.euler = surface.euler;
        object.sphericity = std::min(std::numbers::pi * std::pow(object.equivalentDiameter, 2) / surface.area, 1.0);
        object.feretMax = longestChord(runs, voxel);
        if (Progress part = Progress::silentPartOf(progress); object.inscribedRadius == 0)
            object.inscribedRadius = voxel.x * std::sqrt(deepestSquareAlone(runs, voxel, part));
    });
    return objects;
}

} // namespace gyxel::measure

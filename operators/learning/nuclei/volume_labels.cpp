#include "operators/learning/nuclei/volume_labels.h"

#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/common/disjoint_sets.h"
#include "operators/learning/nuclei/nucleus_labels.h"

#include <algorithm>
#include <array>

namespace gyxel::learning {
namespace {

// These were chosen on generated volumes. They are lower than in a plane, since the three views peak at different
// places.
constexpr float leastPeakInVolume = 0.35F;
constexpr float leastDipInVolume = 0.12F;

/// Floods the inside from the highest depth down, and joins a peak to a higher one unless both are clear and a dip
/// separates them. Gives a number for each voxel of the maps, or 0.
std::vector<int> basinsOf(const VolumeMaps& maps, Progress& progress) {
    const auto* depth = maps.depth.ptr<float>();
    std::vector<int> basins(maps.depth.total());
    std::vector<int> order;
    for (int index = 0; index < std::ssize(basins); ++index) {
        if (maps.inside.ptr<float>()[index] > leastInside)
            order.push_back(index);
    }
    std::ranges::stable_sort(order, std::greater(), [&](int index) { return depth[index]; });

    // Basins are numbered by falling peak, so that the root of a set holds its highest.
    std::vector<int> parents{0};
    std::vector<float> peaks{0};
    const auto parentOf = [&](int basin) -> int& { return parents[basin]; };
    const std::vector<cv::Point3i> steps = neighbourSteps(VoxelConnectivity::Six);
    std::vector<int> neighbours;
    for (const int index : order) {
        progress.check();
        neighbours.clear();
        const cv::Point3i at = maps.extent.pointAt(index);
        for (const cv::Point3i step : steps) {
            const cv::Point3i next = at + step;
            if (maps.extent.contains(next) && basins[maps.extent.indexOf(next.x, next.y, next.z)] != 0)
                neighbours.push_back(static_cast<int>(maps.extent.indexOf(next.x, next.y, next.z)));
        }
        if (neighbours.empty()) {
            basins[index] = static_cast<int>(parents.size());
            parents.push_back(basins[index]);
            peaks.push_back(depth[index]);
            continue;
        }
        basins[index] = basins[std::ranges::max(neighbours, {}, [&](int each) { return depth[each]; })];
        for (const int neighbour : neighbours) {
            const float lower =
                peaks[std::max(findRoot(basins[index], parentOf), findRoot(basins[neighbour], parentOf))];
            if (lower < leastPeakInVolume || lower - depth[index] < leastDipInVolume)
                uniteSets(basins[index], basins[neighbour], parentOf);
        }
    }
    for (int& basin : basins) {
        const int root = findRoot(basin, parentOf);
        basin = peaks[root] < leastPeakInVolume ? 0 : root;
    }
    return basins;
}

/// The two voxels of the maps between which a voxel of the result lies, along one axis.
struct Between {
    std::array<int, 2> places;
    std::array<double, 2> weights;

    Between(int place, int length, int mapLength) {
        const double at = std::clamp((place + 0.5) * mapLength / length - 0.5, 0.0, mapLength - 1.0);
        const int first = static_cast<int>(at);
        places = {first, std::min(first + 1, mapLength - 1)};
        weights = {1 - (at - first), at - first};
    }
};

/// 0 if the interpolated map says outside, and otherwise the basin of the surrounding voxel that counts most.
int basinBetween(const VolumeMaps& maps, const std::vector<int>& basins, const Between& x, const Between& y,
                 const Between& z) {
    double inside = 0;
    double most = 0;
    int basin = 0;
    for (int corner = 0; corner < 8; ++corner) {
        const auto index = maps.extent.indexOf(x.places[corner % 2], y.places[corner / 2 % 2], z.places[corner / 4]);
        const double share =
            x.weights[corner % 2] * y.weights[corner / 2 % 2] * z.weights[corner / 4] * maps.inside.ptr<float>()[index];
        inside += share;
        if (basins[index] != 0 && share > most) {
            most = share;
            basin = basins[index];
        }
    }
    return inside > leastInside ? basin : 0;
}

} // namespace

cv::Mat nucleusLabels(const VolumeMaps& maps, const cv::Mat& valid, Extent extent, double leastVoxels,
                      Progress& progress) {
    const std::vector<int> basins = basinsOf(maps, progress);
    std::vector<Between> columns;
    columns.reserve(extent.width);
    for (int x = 0; x < extent.width; ++x)
        columns.emplace_back(x, extent.width, maps.extent.width);
    cv::Mat labels = newPixels(valid.size(), CV_32S);
    forEachIndex(0, extent.depth, [&](int z) {
        progress.check();
        const Between slices(z, extent.depth, maps.extent.depth);
        for (int y = 0; y < extent.height; ++y) {
            const Between rows(y, extent.height, maps.extent.height);
            const int row = z * extent.height + y;
            for (int x = 0; x < extent.width; ++x)
                labels.at<int>(row, x) =
                    valid.ptr(row)[x] == 0 ? 0 : basinBetween(maps, basins, columns[x], rows, slices);
        }
    });
    dropSmallAndRenumber(labels, leastVoxels);
    return labels;
}

} // namespace gyxel::learning

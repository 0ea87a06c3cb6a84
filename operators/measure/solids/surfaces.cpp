#include "operators/measure/solids/surfaces.h"

#include "core/base/parallel.h"

#include <bit>
#include <cmath>
#include <mutex>
#include <numbers>

namespace gyxel::measure {
namespace {

struct CubeShare {
    double area = 0;
    int eighthsOfEuler = 0;
};

std::array<CubeShare, 256> cubeShares(cv::Point3d voxel) {
    const std::vector<cv::Point3i> steps = neighbourSteps(VoxelConnectivity::TwentySix);
    const std::array<double, directionCount> areas = areaPerCrossing(steps, voxel);
    const auto corner = [](int i) { return cv::Point3i(i & 1, i >> 1 & 1, i >> 2); };
    std::array<CubeShare, 256> shares;
    for (unsigned pattern = 1; pattern < 256; ++pattern) {
        CubeShare& share = shares[pattern];
        share.eighthsOfEuler = eulerEighths(pattern, 255);
        for (int later = 1; later < 8; ++later) {
            for (int earlier = 0; earlier < later; ++earlier) {
                const cv::Point3i step = corner(earlier) - corner(later);
                // Four cubes share an edge, and two the diagonal of a face.
                if (std::popcount(pattern & (1U << earlier | 1U << later)) == 1)
                    share.area += areas[std::ranges::find(steps, step) - steps.begin()] / (8 >> step.dot(step));
            }
        }
    }
    return shares;
}

using FactsByLabel = std::unordered_map<int, SurfaceFacts>;

/// Adds the cubes between two slices; a missing slice is empty. `SurfaceFacts::euler` is counted in eighths.
void addLayerOfCubes(const cv::Mat& front, const cv::Mat& back, cv::Size size, const std::array<CubeShare, 256>& shares,
                     FactsByLabel& facts) {
    const std::vector<int> outside(size.width);
    int lastLabel = 0;
    SurfaceFacts* last = nullptr;
    for (int y = 0; y <= size.height; ++y) {
        const auto row = [&](const cv::Mat& slice, int at) {
            return slice.empty() || at < 0 || at == size.height ? outside.data() : slice.ptr<int>(at);
        };
        const std::array rows{row(front, y - 1), row(front, y), row(back, y - 1), row(back, y)};
        std::array<int, 4> left{};
        for (int x = 0; x <= size.width; ++x) {
            const std::array<int, 4> right =
                x < size.width ? std::array{rows[0][x], rows[1][x], rows[2][x], rows[3][x]} : std::array<int, 4>{};
            const std::array cube{left[0], right[0], left[1], right[1], left[2], right[2], left[3], right[3]};
            left = right;
            const auto patternOf = [&](int label) {
                const auto bit = [&](int i) { return static_cast<unsigned>(cube[i] == label) << i; };
                return bit(0) | bit(1) | bit(2) | bit(3) | bit(4) | bit(5) | bit(6) | bit(7);
            };
            if (patternOf(cube[0]) == 255)
                continue;
            const unsigned objects = 255 - patternOf(0);
            for (unsigned waiting = objects; waiting != 0;) {
                const int label = cube[std::countr_zero(waiting)];
                const unsigned pattern = patternOf(label);
                waiting -= pattern;
                if (std::exchange(lastLabel, label) != label || !last)
                    last = &facts[label];
                last->area += shares[pattern].area;
                last->euler += shares[pattern].eighthsOfEuler;
                last->touchesOtherLabel |= pattern != objects;
            }
        }
    }
}

} // namespace

int eulerEighths(unsigned object, unsigned region) {
    constexpr std::array<unsigned, 3> lowSides{0x55, 0x33, 0x0f};
    int sum = 0;
    for (int corner = 0; corner < 8; ++corner) {
        if ((region >> corner & 1) == 0)
            continue;
        sum += static_cast<int>(object != 0) - static_cast<int>(object >> corner & 1);
        for (int axis = 0; axis < 3; ++axis) {
            const unsigned side = (corner >> axis & 1) == 0 ? lowSides[axis] : ~lowSides[axis];
            const unsigned pair = 1U << corner | 1U << (corner ^ 1 << axis);
            sum += static_cast<int>((object & pair) != 0) - static_cast<int>((object & side) != 0);
        }
    }
    return sum;
}

std::array<double, directionCount> areaPerCrossing(const std::vector<cv::Point3i>& steps, cv::Point3d voxel) {
    std::array<cv::Point3d, directionCount> units;
    std::array<double, directionCount> lengths{};
    for (int k = 0; k < directionCount; ++k) {
        const cv::Point3d step(steps[k].x * voxel.x, steps[k].y * voxel.y, steps[k].z * voxel.z);
        lengths[k] = cv::norm(step);
        units[k] = step / lengths[k];
    }
    // The parts of the sphere are found from evenly spread points.
    constexpr int points = 8000;
    std::array<double, directionCount> areas{};
    for (int i = 0; i < points; ++i) {
        const double z = (i + 0.5) / points;
        const double angle = 2 * std::numbers::pi * std::numbers::phi * i;
        const cv::Point3d point(std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z);
        const auto k =
            std::ranges::max_element(units, {}, [&](cv::Point3d unit) { return std::abs(unit.dot(point)); }) -
            units.begin();
        areas[k] += 2 * voxel.x * voxel.y * voxel.z / lengths[k] / points;
    }
    return areas;
}

FactsByLabel surfacesOf(const Voxels& labels, cv::Point3d voxel, Progress& progress) {
    const std::array<CubeShare, 256> shares = cubeShares(voxel);
    const Extent extent = labels.extent();
    std::vector<FactsByLabel> bands(extent.depth + 1);
    std::mutex guard;
    int done = 0;
    forEachBand(extent.depth + 1, 8, progress, [&](int begin, int end) {
        for (int z = begin; z < end; ++z)
            addLayerOfCubes(z > 0 ? labels.slice(z - 1) : cv::Mat(), z < extent.depth ? labels.slice(z) : cv::Mat(),
                            extent.sliceSize(), shares, bands[begin]);
        const std::scoped_lock lock(guard);
        progress.report((done += end - begin) / (extent.depth + 1.0));
    });
    FactsByLabel all;
    for (const FactsByLabel& band : bands) {
        for (const auto& [label, part] : band) {
            SurfaceFacts& facts = all[label];
            facts = {facts.area + part.area, facts.euler + part.euler,
                     facts.touchesOtherLabel || part.touchesOtherLabel};
        }
    }
    for (auto& [label, facts] : all)
        facts.euler /= 8;
    return all;
}

} // namespace gyxel::measure

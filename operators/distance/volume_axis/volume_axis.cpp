#include "operators/distance/volume_axis/volume_axis.h"

#include "core/base/limits.h"
#include "operators/distance/volume_axis/ball_covers.h"
#include "operators/distance/volume_axis/ball_tree.h"
#include "operators/distance/volume_maps/each_plane.h"
#include "operators/distance/volume_maps/volume_checks.h"
#include "operators/distance/volume_maps/volume_map.h"

#include <cstring>

namespace gyxel::distance {
namespace {

/// The int32 values of the balls of `map`, measured again from its shape. Throws if `map` disagrees with them.
Voxels checkedValues(const Voxels& map, const Metric& metric, Border border, Progress& progress) {
    const Extent extent = map.extent();
    const bool holdsLengths = metric.family() == Metric::Family::Euclidean;
    Voxels mask = Voxels::uninitialised(extent, CV_8U);
    forEachIndex(0, extent.depth, [&](int z) { cv::compare(map.slice(z), 0, mask.slice(z), cv::CMP_NE); });
    const Voxels measured = distanceMap(mask, holdsLengths ? Metric::parse("squared") : metric, border, progress);
    mask = {};
    const double voxelArea = holdsLengths ? std::pow(highestOf(map), 2) / std::max(highestOf(measured), 1.0) : 1;
    Voxels values = measured.type() == CV_32S ? measured : Voxels::uninitialised(extent, CV_32S);
    forEachIndex(0, extent.depth, [&](int z) {
        progress.check();
        if (measured.type() != CV_32S)
            measured.slice(z).convertTo(values.slice(z), CV_32S);
        cv::Mat1d row;
        for (int y = 0; y < extent.height; ++y) {
            map.slice(z).row(y).convertTo(row, CV_64F);
            const auto agrees = [&](double given, int value) {
                const double square = value * voxelArea;
                return holdsLengths ? given >= 0 && std::abs(given * given - square) <= 1e-6 * square : given == value;
            };
            if (!std::equal(row[0], row[0] + extent.width, values.row<int>(y, z), agrees))
                refuseStaleMap();
        }
    });
    return values;
}

/// Copies the values of the balls of `tree` that are not covered from `map` into a new volume.
template <class IsCovered>
Voxels keptCentres(const Voxels& map, const BallTree& tree, Progress& progress, const IsCovered& isCovered) {
    Voxels axis = Voxels::zeros(map.extent(), map.type());
    const std::vector<VoxelBall>& balls = tree.balls();
    constexpr std::size_t batch = 1024;
    forEachPlane(static_cast<int>((balls.size() + batch - 1) / batch), progress, [&](int index) {
        for (std::size_t i = index * batch; i < std::min((index + 1) * batch, balls.size()); ++i) {
            const auto [x, y, z] = balls[i].centre;
            if (!isCovered(balls[i]))
                std::memcpy(axis.slice(z).ptr(y, x), map.slice(z).ptr(y, x), map.slice(z).elemSize());
        }
    });
    return axis;
}

std::vector<CoverTable> normCoverTables(const NormCovers& covers, int highest, Progress& progress) {
    std::vector<CoverTable> tables = emptyCoverTables(highest);
    for (CoverTable& table : tables) {
        progress.check();
        for (int value = 1; value <= highest; ++value)
            table.covering[value] = static_cast<std::int32_t>(covers.covering(value, table.step));
    }
    return tables;
}

} // namespace

Voxels medialAxis(const Voxels& map, const Metric& metric, Border border, Progress& progress) {
    const Metric solid = volumeMetric(metric);
    const auto count = static_cast<double>(map.extent().count());
    checkMemory(7 * count, "the medial axis of this volume");
    Progress checking(progress, 0, 0.2);
    Voxels values = checkedValues(map, solid, border, checking);
    const auto highest = static_cast<int>(highestOf(values));
    const int listed = std::min(highest, highestListedValue);
    Progress thinning(progress, 0.2, 0.4);
    Progress searching(progress, 0.4, 1);
    const auto treeOfUncovered = [&](const std::vector<CoverTable>& tables) {
        std::vector<VoxelBall> balls = uncoveredBalls(values, tables, thinning);
        values = {};
        return BallTree(std::move(balls), thinning);
    };

    if (solid.family() == Metric::Family::Chamfer3d) {
        const NormCovers norm(solid, highest, thinning);
        const auto covers = [&](int value, cv::Point3i move, int other) { return norm.covering(value, move) <= other; };
        const BallTree tree = treeOfUncovered(normCoverTables(norm, listed, thinning));
        return keptCentres(map, tree, searching, [&](const VoxelBall& ball) {
            return !(ball.value <= listed && norm.isFull(ball.value)) && tree.hasCover(ball, covers);
        });
    }
    // The tables then take about as many steps as the volume has voxels.
    const int radius = static_cast<int>(std::cbrt(2 * count)) + 32;
    const BallTree tree = treeOfUncovered(
        euclideanCoverTables({1, 1, 1}, {radius, radius, radius}, std::min(listed, radius * radius), {}, thinning));
    return keptCentres(map, tree, searching, [&](const VoxelBall& ball) { return tree.hasCover(ball, coversSquared); });
}

} // namespace gyxel::distance

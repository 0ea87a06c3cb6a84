#include "operators/measure/diffusion/diffusion.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "operators/common/components.h"
#include "operators/measure/diffusion/multigrid.h"

#include <limits>

namespace gyxel::measure {
namespace {

/// The voxels, in scan order, of the components that touch both faces across `axis`.
std::vector<cv::Point3i> spanningVoxels(const Voxels& mask, int axis, Progress& progress) {
    const Extent extent = mask.extent();
    const Components parts(mask.slices(), Components::Phase::Object, {VoxelConnectivity::Six, extent.depth}, progress);
    const std::vector<bool> first = parts.touchBorder({axis == 0, axis == 1, false, false, axis == 2, false});
    const std::vector<bool> last = parts.touchBorder({false, false, axis == 0, axis == 1, false, axis == 2});
    const auto forEachRun = [&](const auto& take) {
        for (int row = 0; row < extent.height * extent.depth; ++row) {
            for (const Components::Run& run : parts.row(row)) {
                if (first[run.component] && last[run.component])
                    take(run, row);
            }
        }
    };
    std::int64_t count = 0;
    forEachRun([&](const Components::Run& run, int) { count += run.end - run.begin; });
    checkMemory(170.0 * static_cast<double>(count) + 8.0 * static_cast<double>(extent.count()),
                "the system of equations");
    if (count > std::numeric_limits<int>::max())
        throw Error("too many voxels conduct to count them in 32 bits; crop the volume");
    std::vector<cv::Point3i> voxels;
    voxels.reserve(count);
    forEachRun([&](const Components::Run& run, int row) {
        for (int x = run.begin; x < run.end; ++x)
            voxels.emplace_back(x, row % extent.height, row / extent.height);
    });
    return voxels;
}

/// Joins the cells that share a face, by the conductance of each axis.
void linkNeighbours(GridNetwork& network, Extent extent, cv::Vec3d conductances) {
    Voxels numbers = Voxels::zeros(extent, CV_32S);
    const auto numberAt = [&](cv::Point3i at) -> int& { return numbers.row<int>(at.y, at.z)[at.x]; };
    for (int node = 0; node < network.size(); ++node)
        numberAt(network.cells[node]) = node + 1;
    const std::vector<cv::Point3i> steps = neighbourSteps(VoxelConnectivity::Six);
    network.links.reserve(network.cells.size() * (extent.depth > 1 ? 6 : 4));
    for (const cv::Point3i cell : network.cells) {
        for (const cv::Point3i step : steps) {
            if (extent.contains(cell + step) && numberAt(cell + step) > 0)
                network.links.push_back(
                    {numberAt(cell + step) - 1, static_cast<float>(conductances[step.x != 0   ? 0
                                                                                : step.y != 0 ? 1
                                                                                              : 2])});
        }
        network.firstLink.push_back(std::ssize(network.links));
    }
}

} // namespace

Diffusion solveDiffusion(const Voxels& mask, int axis, cv::Point3d voxel, Progress& progress) {
    const Extent extent = mask.extent();
    const std::vector<cv::Point3i> cells = spanningVoxels(mask, axis, progress);
    Diffusion result{0, Voxels::zeros(extent, CV_32F)};
    if (cells.empty())
        return result;

    // The conductance along `axis` is taken as 1, so that of the half voxel before a face is 2.
    const double step = cv::Vec3d(voxel)[axis];
    const int length = cv::Vec3i(extent.width, extent.height, extent.depth)[axis];
    GridNetwork network{.toGround = std::vector<double>(cells.size()), .cells = cells};
    linkNeighbours(network, extent,
                   cv::Vec3d(1 / (voxel.x * voxel.x), 1 / (voxel.y * voxel.y), 1 / (voxel.z * voxel.z)) *
                       (step * step));
    std::vector<double> currents(cells.size());
    double flow = 0;
    for (std::size_t node = 0; node < cells.size(); ++node) {
        const int place = cv::Vec3i(cells[node])[axis];
        flow += currents[node] = place == 0 ? 2 : 0;
        network.toGround[node] = currents[node] + (place == length - 1 ? 2 : 0);
    }
    const std::vector<double> potentials = solvePotentials(std::move(network), currents, flow, progress);
    for (std::size_t node = 0; node < cells.size(); ++node) {
        flow -= currents[node] * potentials[node];
        result.potential.row<float>(cells[node].y, cells[node].z)[cells[node].x] = static_cast<float>(potentials[node]);
    }
    result.conductivity = flow * length * length / static_cast<double>(extent.count());
    return result;
}

} // namespace gyxel::measure

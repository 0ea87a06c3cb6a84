#include "tests/reference/volume_distances.h"

#include <algorithm>
#include <cmath>
#include <queue>

namespace gyxel::reference {
namespace {

struct ListedVoxel {
    cv::Point3i at;
    double value = 0;
};

std::vector<cv::Point3i> pointsOfBox(cv::Point3i first, cv::Point3i last) {
    std::vector<cv::Point3i> points;
    for (int z = first.z; z <= last.z; ++z) {
        for (int y = first.y; y <= last.y; ++y) {
            for (int x = first.x; x <= last.x; ++x)
                points.emplace_back(x, y, z);
        }
    }
    return points;
}

/// With `rim` layers of 0 around the volume.
std::vector<ListedVoxel> listedVoxels(const Image& volume, int rim = 0) {
    const cv::Point3i last(volume.width() - 1, volume.height() - 1, volume.pageCount() - 1);
    const cv::Point3i margin(rim, rim, rim);
    std::vector<ListedVoxel> voxels;
    for (const cv::Point3i at : pointsOfBox(-margin, last + margin)) {
        const bool inside = std::min({at.x, at.y, at.z, last.x - at.x, last.y - at.y, last.z - at.z}) >= 0;
        voxels.push_back({at, inside ? sampleAt(volume.pixels(at.z), {at.x, at.y}) : 0});
    }
    return voxels;
}

std::vector<ListedVoxel> nonZeroVoxels(const Image& volume) {
    std::vector<ListedVoxel> voxels = listedVoxels(volume);
    std::erase_if(voxels, [](const ListedVoxel& voxel) { return voxel.value == 0; });
    return voxels;
}

std::vector<double> atEachVoxel(const Image& volume, const std::function<double(const ListedVoxel&)>& result) {
    std::vector<double> results;
    std::ranges::transform(listedVoxels(volume), std::back_inserter(results), result);
    return results;
}

int weightOfStep(const Metric& mask, cv::Point3i step) {
    std::array sorted{std::abs(step.x), std::abs(step.y), std::abs(step.z)};
    std::ranges::sort(sorted, std::greater());
    const auto found = std::ranges::find(visiblePoints3d, sorted);
    return found == visiblePoints3d.end() ? 0 : mask.weights3d().at(found - visiblePoints3d.begin());
}

} // namespace

VoxelCost squaredCost(cv::Point3d voxel) {
    return [=](cv::Point3i move) {
        const cv::Point3d scaled(move.x * voxel.x, move.y * voxel.y, move.z * voxel.z);
        return scaled.dot(scaled);
    };
}

VoxelCost pathCost(const Metric& mask, int reach) {
    // Dijkstra's method on one octant, with a margin for paths that turn back. A move across a face is reflected.
    const int side = reach + 7;
    const auto indexOf = [side](cv::Point3i at) {
        return (std::abs(at.z) * side + std::abs(at.y)) * side + std::abs(at.x);
    };
    std::vector<std::pair<cv::Point3i, int>> moves;
    for (const cv::Point3i step : pointsOfBox({-2, -2, -2}, {2, 2, 2})) {
        if (const int weight = weightOfStep(mask, step); weight > 0)
            moves.emplace_back(step, weight);
    }
    std::vector<double> costs(side * side * side, INFINITY);
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    for (open.emplace(costs[0] = 0, 0); !open.empty();) {
        const auto [cost, index] = open.top();
        open.pop();
        if (cost > costs[index])
            continue;
        for (const auto& [step, weight] : moves) {
            const cv::Point3i to = cv::Point3i(index % side, index / side % side, index / side / side) + step;
            if (std::max({to.x, to.y, to.z}) < side && cost + weight < costs[indexOf(to)])
                open.emplace(costs[indexOf(to)] = cost + weight, indexOf(to));
        }
    }
    return [=](cv::Point3i move) {
        if (std::max({std::abs(move.x), std::abs(move.y), std::abs(move.z)}) > reach)
            throw std::logic_error("the move is beyond the reach of these costs");
        return costs[indexOf(move)];
    };
}

std::vector<double> volumeDistances(const Image& mask, const VoxelCost& cost, Border border) {
    std::vector<ListedVoxel> background = listedVoxels(mask, border == Border::Background ? 1 : 0);
    std::erase_if(background, [](const ListedVoxel& voxel) { return voxel.value != 0; });
    return atEachVoxel(mask, [&](const ListedVoxel& voxel) {
        if (voxel.value == 0)
            return 0.0;
        double least = INFINITY;
        for (const ListedVoxel& other : background)
            least = std::min(least, cost(other.at - voxel.at));
        return least;
    });
}

std::vector<double> volumeBalls(const Image& weights, const VoxelCost& cost) {
    const std::vector<ListedVoxel> centres = nonZeroVoxels(weights);
    return atEachVoxel(weights, [&](const ListedVoxel& voxel) {
        double most = 0;
        for (const ListedVoxel& centre : centres)
            most = std::max(most, centre.value - cost(centre.at - voxel.at));
        return most;
    });
}

std::vector<double> volumeZones(const Image& seeds, const VoxelCost& cost) {
    const std::vector<ListedVoxel> labelled = nonZeroVoxels(seeds);
    return atEachVoxel(seeds, [&](const ListedVoxel& voxel) {
        std::pair<double, double> best(INFINITY, 0);
        for (const ListedVoxel& seed : labelled)
            best = std::min(best, {cost(seed.at - voxel.at), seed.value});
        return best.second;
    });
}

std::vector<double> maximalVolumeBalls(const Image& map, const VoxelCost& cost, int reach) {
    const std::vector<ListedVoxel> centres = nonZeroVoxels(map);
    std::vector<ListedVoxel> outward;
    for (const cv::Point3i move : pointsOfBox({-reach, -reach, -reach}, {reach, reach, reach}))
        outward.push_back({move, cost(move)});
    std::ranges::sort(outward, {}, &ListedVoxel::value);
    return atEachVoxel(map, [&](const ListedVoxel& voxel) {
        const auto end = std::ranges::lower_bound(outward, voxel.value, {}, &ListedVoxel::value);
        const auto covers = [&](const ListedVoxel& other) {
            return other.at != voxel.at &&
                   std::all_of(std::make_reverse_iterator(end), outward.rend(), [&](const ListedVoxel& part) {
                       return cost(voxel.at + part.at - other.at) < other.value;
                   });
        };
        return std::ranges::any_of(centres, covers) ? 0 : voxel.value;
    });
}

std::vector<double> volumeThickness(const Image& mask, cv::Point3d voxel, Border border) {
    const VoxelCost cost = squaredCost(voxel);
    const std::vector<double> squares = volumeDistances(mask, cost, border);
    const std::vector<ListedVoxel> centres = listedVoxels(mask);
    return atEachVoxel(mask, [&](const ListedVoxel& covered) {
        double most = 0;
        for (std::size_t i = 0; i < centres.size() && covered.value != 0; ++i) {
            if (squares[i] > most && cost(centres[i].at - covered.at) < squares[i] * (1 - 1e-13))
                most = squares[i];
        }
        return 2 * std::sqrt(most);
    });
}

} // namespace gyxel::reference

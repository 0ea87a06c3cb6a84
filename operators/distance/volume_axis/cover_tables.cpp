#include "operators/distance/volume_axis/cover_tables.h"

#include "core/base/limits.h"
#include "operators/distance/volume_maps/each_plane.h"
#include "operators/distance/volume_maps/padded_plane.h"
#include "operators/distance/volume_maps/volume_kernel.h"

#include <numeric>

namespace gyxel::distance {
namespace {

double squaredLength(cv::Point3i move, cv::Point3d shape) {
    const cv::Point3d scaled(move.x * shape.x, move.y * shape.y, move.z * shape.z);
    return scaled.dot(scaled);
}

/// Calls `visit(move, squared length)` for the moves from (0, 0, 0) to `reach` that are no longer than `highest`.
template <class Visit>
void forEachShortMove(cv::Point3d shape, cv::Point3i reach, double highest, Progress& progress, const Visit& visit) {
    for (int z = 0; z <= reach.z && squaredLength({0, 0, z}, shape) <= highest; ++z) {
        progress.check();
        for (int y = 0; y <= reach.y; ++y) {
            for (int x = 0; x <= reach.x && squaredLength({x, y, z}, shape) <= highest; ++x)
                visit(cv::Point3i(x, y, z), squaredLength({x, y, z}, shape));
        }
    }
}

/// Where the mirror images of `step` lie from a voxel of slice `z`.
std::vector<std::ptrdiff_t> mirroredOffsets(cv::Point3i step, const SliceRing& ring, int z) {
    std::vector<std::ptrdiff_t> offsets;
    for (int signs = 0; signs < 8; ++signs) {
        const auto mirrored = [&](int length, int bit) { return (signs & bit) != 0 ? -length : length; };
        const std::ptrdiff_t offset = ring.offset({mirrored(step.x, 1), mirrored(step.y, 2), mirrored(step.z, 4)}, z);
        if (std::ranges::count(offsets, offset) == 0)
            offsets.push_back(offset);
    }
    return offsets;
}

/// `ring` holds the slices from `z` − 2 to `z` + 2.
void listUncovered(const SliceRing& ring, Extent extent, int z, const std::vector<CoverTable>& tables,
                   std::vector<VoxelBall>& balls) {
    const VolumeKernel kernel = VolumeKernel::best();
    std::vector<std::vector<std::ptrdiff_t>> offsets(tables.size());
    std::vector<CoverTest> tests(tables.size());
    for (std::size_t i = 0; i < tables.size(); ++i) {
        offsets[i] = mirroredOffsets(tables[i].step, ring, z);
        tests[i] = {offsets[i], tables[i].covering.data()};
    }
    const int lastEntry = static_cast<int>(tables.front().covering.size()) - 1;
    constexpr int vectorRoom = 32;
    std::vector<std::int32_t> kept(extent.width + vectorRoom);
    for (int y = 0; y < extent.height; ++y) {
        const std::int32_t* row = ring.row(y, z);
        const int count = kernel.keepUncovered(row, extent.width, tests, lastEntry, kept.data());
        for (const int x : std::span(kept).first(count))
            balls.push_back({{x, y, z}, row[x]});
    }
}

} // namespace

std::vector<CoverTable> emptyCoverTables(int highest) {
    std::vector<CoverTable> tables;
    for (int cell = 1; cell < 27; ++cell) {
        const cv::Point3i step(cell % 3, cell / 3 % 3, cell / 9);
        if (std::gcd(step.x, std::gcd(step.y, step.z)) != 1)
            continue;
        tables.push_back({step, std::vector<std::int32_t>(highest + 2)});
        tables.back().covering.back() = INT32_MAX;
    }
    std::ranges::stable_sort(tables, {}, [](const CoverTable& table) { return table.step.dot(table.step); });
    return tables;
}

std::vector<CoverTable> euclideanCoverTables(cv::Point3d shape, cv::Point3i reach, double highest, SquareKeys keys,
                                             Progress& progress) {
    const int lastKey = keys.of(highest);
    // Beyond every length that has that key.
    const double longest = highest * (1 + 1e-6) + (keys.scale > 0 ? 1 / keys.scale : 1);
    std::vector<double> firstSquare(lastKey + 1, -1);
    std::vector<bool> isShared(lastKey + 1);
    if (keys.scale > 0) {
        forEachShortMove(shape, reach, longest, progress, [&](cv::Point3i, double square) {
            if (const int key = keys.of(square); key <= lastKey && firstSquare[key] < 0)
                firstSquare[key] = square;
            else if (key <= lastKey && std::abs(square - firstSquare[key]) > 1e-14 * square)
                isShared[key] = true;
        });
    }
    std::vector<CoverTable> tables = emptyCoverTables(lastKey);
    forEachIndex(0, static_cast<int>(tables.size()), [&](int index) {
        CoverTable& table = tables[index];
        forEachShortMove(shape, reach, longest, progress, [&](cv::Point3i move, double square) {
            const int key = keys.of(square);
            if (key > lastKey)
                return;
            // The first ball that may hold this move.
            std::int32_t& entry = table.covering[isShared[key] ? key : key + 1];
            entry = std::max(entry, keys.of(squaredLength(move + table.step, shape) * (1 + 1e-12)) + 1);
        });
        for (int key = 1; key <= lastKey; ++key)
            table.covering[key] = std::max({table.covering[key], table.covering[key - 1], key + 1});
    });
    return tables;
}

std::vector<VoxelBall> uncoveredBalls(const Voxels& map, const std::vector<CoverTable>& tables, Progress& progress) {
    const Extent extent = map.extent();
    constexpr int bandDepth = 16;
    std::vector<std::vector<VoxelBall>> bands((extent.depth + bandDepth - 1) / bandDepth);
    std::atomic<std::size_t> count = 0;
    sharePlanes(static_cast<int>(bands.size()), progress, [&](const auto& next) {
        const SliceRing ring(extent.sliceSize(), 5, 0);
        for (int band = 0; next(band);) {
            const int first = band * bandDepth;
            for (int z = first - 2; z < std::min(first + bandDepth, extent.depth) + 2; ++z) {
                progress.check();
                if (z >= 0 && z < extent.depth)
                    map.slice(z).copyTo(ring.slice(z));
                else
                    ring.slice(z).setTo(0);
                if (z - 2 >= first)
                    listUncovered(ring, extent, z - 2, tables, bands[band]);
            }
            checkMemory(3.0 * sizeof(VoxelBall) * static_cast<double>(count += bands[band].size()),
                        "the list of this mask's balls");
        }
    });
    std::vector<VoxelBall> balls;
    balls.reserve(count);
    for (std::vector<VoxelBall>& band : bands) {
        balls.insert(balls.end(), band.begin(), band.end());
        band = std::vector<VoxelBall>();
    }
    return balls;
}

} // namespace gyxel::distance

#include "operators/distance/volume_axis/ball_covers.h"

#include "core/base/limits.h"
#include "operators/distance/axis/methods.h"
#include "operators/distance/axis/norm_tables.h"

#include <algorithm>
#include <cmath>

namespace gyxel::distance {

bool coversSquared(int value, cv::Point3i move, int other) {
    if (move == cv::Point3i())
        return value <= other;
    const cv::Point3i sorted = sortedMove(move);
    const double inside = value - 1;
    const double across = std::sqrt(sorted.ddot({sorted.x, sorted.y, 0}));
    // Slice by slice, away from the one that holds the farthest point of the true sphere.
    const auto opposite = static_cast<int>(std::sqrt(inside / sorted.ddot(sorted)) * sorted.z);
    for (const int way : {-1, 1}) {
        for (int z = opposite + (way > 0 ? 1 : 0); z >= 0 && 1.0 * z * z <= inside; z += way) {
            const std::int64_t left = other - std::int64_t{z + sorted.z} * (z + sorted.z);
            const double farthest = std::sqrt(inside - z * z) + across;
            if (farthest * farthest + 0.5 < static_cast<double>(left))
                break; // From here on even the true sphere is covered.
            if (uncoveredPixel(value - z * z, {sorted.x, sorted.y}, left))
                return false;
        }
    }
    return true;
}

NormCovers::NormCovers(const Metric& norm, int highest, Progress& progress) {
    const ChamferNorm formula(norm);
    const std::vector<VoxelMove> generators = generatorsOf(norm);
    checkMemory(2.0 * highest * static_cast<double>(formula.gradients().size()), "the look-up table of these weights");
    for (const cv::Point3i& gradient : formula.gradients()) {
        std::vector<std::pair<int, int>> wastes(generators.size());
        std::ranges::transform(generators, wastes.begin(), [&](const VoxelMove& move) {
            return std::pair(move.weight, move.weight - gradient.dot(move.step));
        });
        faces_.push_back({gradient, shortfallsOfMoves(wastes, highest, progress)});
    }
}

std::int64_t NormCovers::covering(int value, cv::Point3i move) const {
    const cv::Point3i sorted = sortedMove(move);
    double most = 0;
    for (const Face& face : faces_)
        most = std::max(most, face.gradient.ddot(sorted) + value - face.shortfalls[value - 1]);
    return static_cast<std::int64_t>(most);
}

bool NormCovers::isFull(int value) const {
    return std::ranges::all_of(faces_, [&](const Face& face) { return face.shortfalls[value - 1] == 0; });
}

} // namespace gyxel::distance

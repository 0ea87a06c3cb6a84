#include "operators/distance/volume_metrics/mask_faces.h"

#include "core/base/text.h"
#include "operators/distance/volume_metrics/chamfer_mask.h"

#include <algorithm>
#include <numeric>

namespace gyxel::distance {
namespace {

/// Three independent bounds of the form gradient · step ≤ weight, in an order that makes their determinant positive.
struct Corner {
    std::array<VoxelMove, 3> bounds;

    /// Its product with a move is `determinant` times the share of bound `i` in that move.
    cv::Point3i dual(int i) const { return bounds[(i + 1) % 3].step.cross(bounds[(i + 2) % 3].step); }
    int determinant() const { return dual(0).dot(bounds[0].step); }
    /// Where the three bounds meet, times `determinant`.
    cv::Point3i gradient() const {
        return dual(0) * bounds[0].weight + dual(1) * bounds[1].weight + dual(2) * bounds[2].weight;
    }
};

/// The bounds of some generators, and three of weight 0 that say x ≥ y ≥ z ≥ 0.
std::vector<VoxelMove> withOrderBounds(std::vector<VoxelMove> bounds) {
    for (const cv::Point3i step : {cv::Point3i(-1, 1, 0), cv::Point3i(0, -1, 1), cv::Point3i(0, 0, -1)})
        bounds.push_back({step, 0});
    return bounds;
}

std::vector<Corner> cornersOf(const std::vector<VoxelMove>& bounds) {
    std::vector<Corner> corners;
    for (std::size_t i = 0; i < bounds.size(); ++i) {
        for (std::size_t j = i + 1; j < bounds.size(); ++j) {
            for (std::size_t k = i + 1; k < bounds.size(); ++k) {
                if (const Corner corner{{bounds[i], bounds[j], bounds[k]}}; corner.determinant() > 0)
                    corners.push_back(corner);
            }
        }
    }
    return corners;
}

/// Whether the moves that touch the plane of `face` span a face, and not just an edge or a point.
bool isWholeFace(const MaskFace& face, const std::vector<VoxelMove>& moves) {
    cv::Point3i first;
    cv::Point3i normal;
    for (const auto& [step, weight] : moves) {
        if (face.gradient.dot(step) != face.divisor * weight)
            continue;
        if (normal.dot(step) != 0)
            return true;
        if (first == cv::Point3i())
            first = step;
        if (normal == cv::Point3i())
            normal = first.cross(step);
    }
    return false;
}

std::string termOf(int factor, cv::Point3i generator) {
    const auto point = std::ranges::find(visiblePoints3d, std::array{generator.x, generator.y, generator.z});
    return (factor == 1 ? "" : std::to_string(factor)) + static_cast<char>('a' + (point - visiblePoints3d.begin()));
}

/// The inequality that `move` breaks, if the bounds of `corner` add up to a multiple of it at a lower cost.
std::string brokenInequality(const VoxelMove& move, const Corner& corner) {
    const int cost = corner.gradient().dot(move.step);
    int common = corner.determinant();
    for (int i = 0; i < 3; ++i) {
        if (corner.dual(i).dot(move.step) < 0)
            return {};
        if (corner.bounds[i].weight > 0)
            common = std::gcd(common, corner.dual(i).dot(move.step));
    }
    if (corner.determinant() * move.weight <= cost)
        return {};
    std::vector<std::string> terms;
    for (int i = 0; i < 3; ++i) {
        if (const int share = corner.dual(i).dot(move.step); share > 0 && corner.bounds[i].weight > 0)
            terms.push_back(termOf(share / common, corner.bounds[i].step));
    }
    const int factor = corner.determinant() / common;
    return termOf(factor, move.step) + " ≤ " + join(terms, " + ") + " (" + std::to_string(factor * move.weight) +
           " > " + std::to_string(cost / common) + ")";
}

} // namespace

std::vector<MaskFace> facesOf(const Metric& mask) {
    const std::vector<VoxelMove> bounds = withOrderBounds(generatorsOf(mask));
    const std::vector<VoxelMove> moves = movesOf(mask);
    std::vector<MaskFace> faces;
    for (const Corner& corner : cornersOf(bounds)) {
        const cv::Point3i scaled = corner.gradient();
        const int common = std::gcd(std::gcd(scaled.x, scaled.y), std::gcd(scaled.z, corner.determinant()));
        const MaskFace face{scaled / common, corner.determinant() / common};
        const auto holds = [&](const VoxelMove& bound) {
            return face.gradient.dot(bound.step) <= face.divisor * bound.weight;
        };
        if (std::ranges::all_of(bounds, holds) && std::ranges::count(faces, face) == 0 && isWholeFace(face, moves))
            faces.push_back(face);
    }
    return faces;
}

std::string maskDistanceProblem(const Metric& mask) {
    const std::vector<VoxelMove> generators = generatorsOf(mask);
    const std::vector<Corner> corners = cornersOf(withOrderBounds(generators));
    for (const VoxelMove& move : generators) {
        for (const Corner& corner : corners) {
            if (const std::string broken = brokenInequality(move, corner); !broken.empty())
                return "it breaks " + broken;
        }
    }
    return {};
}

std::string maskNormProblem(const Metric& mask) {
    if (std::string problem = maskDistanceProblem(mask); !problem.empty())
        return problem;
    const std::vector<MaskFace> faces = facesOf(mask);
    std::vector<VoxelMove> moves = movesOf(mask);
    std::erase_if(moves, [](const VoxelMove& move) { return std::min({move.step.x, move.step.y, move.step.z}) < 0; });
    // Each voxel of a cone is a voxel of its first parallelepiped, which fits in this cube, plus some of its edges.
    constexpr int side = 7;
    const cv::Point3i strides(1, side, side * side);
    std::vector<int> costs(side * side * side, std::numeric_limits<int>::max());
    costs[0] = 0;
    for (int index = 1; index < std::ssize(costs); ++index) {
        const cv::Point3i at(index % side, index / side % side, index / side / side);
        for (const auto& [step, weight] : moves) {
            if (step.x <= at.x && step.y <= at.y && step.z <= at.z)
                costs[index] = std::min(costs[index], costs[index - step.dot(strides)] + weight);
        }
        const auto isMet = [&](const MaskFace& face) { return face.gradient.dot(at) == face.divisor * costs[index]; };
        if (at == sortedMove(at) && std::ranges::none_of(faces, isMet))
            return "the move (" + std::to_string(at.x) + ", " + std::to_string(at.y) + ", " + std::to_string(at.z) +
                   ") costs " + std::to_string(costs[index]) + ", and less when it is repeated";
    }
    return {};
}

} // namespace gyxel::distance

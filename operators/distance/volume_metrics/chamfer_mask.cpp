#include "operators/distance/volume_metrics/chamfer_mask.h"

#include "core/base/error.h"
#include "operators/distance/volume_metrics/mask_faces.h"

#include <algorithm>

namespace gyxel::distance {

Metric volumeMetric(const Metric& metric) {
    if (metric.family() == Metric::Family::Squared || metric.family() == Metric::Family::Euclidean)
        return metric;
    if (metric.family() == Metric::Family::Chamfer3d) {
        if (const std::string problem = maskNormProblem(metric); !problem.empty())
            throw UsageError(metric.text() + " is not a norm: " + problem +
                             "; change a weight, or pick a mask from chamfer_search with dimensions=3");
        return metric;
    }
    constexpr std::pair<std::string_view, std::string_view> counterparts[]{
        {"d4", "3d-1"}, {"d8", "3d-1-1-1"}, {"3-4", "3d-3-4-5"}, {"5-7-11", "3d-5-7-9-11-12-15"}};
    for (const auto& [flat, solid] : counterparts) {
        if (metric.text() == flat)
            return Metric::parse(solid);
    }
    throw UsageError(metric.text() +
                     " has no meaning in a volume; use d4, d8, 3-4, 5-7-11, squared, or a 3D mask such as 3d-3-4-5");
}

Metric maskOfWeights(const std::array<int, 6>& weights) {
    std::string spelling = "3d";
    for (const int weight : weights)
        spelling += "-" + std::to_string(weight);
    return Metric::parse(spelling);
}

std::vector<VoxelMove> generatorsOf(const Metric& mask) {
    std::vector<VoxelMove> generators;
    for (std::size_t i = 0; i < visiblePoints3d.size(); ++i) {
        const auto [x, y, z] = visiblePoints3d[i];
        if (mask.weights3d()[i] > 0)
            generators.push_back({{x, y, z}, mask.weights3d()[i]});
    }
    return generators;
}

std::vector<VoxelMove> movesOf(const Metric& mask) {
    const std::vector<VoxelMove> generators = generatorsOf(mask);
    std::vector<VoxelMove> moves;
    for (int cell = 0; cell < 125; ++cell) {
        const cv::Point3i step(cell % 5 - 2, cell / 5 % 5 - 2, cell / 25 - 2);
        const auto generator = std::ranges::find(generators, sortedMove(step), &VoxelMove::step);
        if (generator != generators.end())
            moves.push_back({step, generator->weight});
    }
    return moves;
}

cv::Point3i sortedMove(cv::Point3i move) {
    const int x = std::abs(move.x);
    const int y = std::abs(move.y);
    const int z = std::abs(move.z);
    const auto [least, most] = std::minmax({x, y, z});
    return {most, x + y + z - least - most, least};
}

ChamferNorm::ChamferNorm(const Metric& mask) {
    for (const MaskFace& face : facesOf(volumeMetric(mask)))
        gradients_.push_back(face.gradient); // Under a norm every divisor is 1.
}

std::int64_t ChamferNorm::raw(cv::Point3i move) const {
    const cv::Point3i sorted = sortedMove(move);
    double most = 0;
    for (const cv::Point3i& gradient : gradients_)
        most = std::max(most, gradient.ddot(sorted));
    return static_cast<std::int64_t>(most);
}

} // namespace gyxel::distance

#include "operators/measure/fibres/edges.h"

#include "operators/measure/strands/strands.h"

#include <algorithm>
#include <cmath>

namespace gyxel::measure {

double edgeDrop(const TracedFibre& fibre, const cv::Mat& contrast) {
    const auto contrastAt = [&](cv::Point2d at) {
        return sampleAt(contrast, {std::clamp(cvRound(at.x), 0, contrast.cols - 1),
                                   std::clamp(cvRound(at.y), 0, contrast.rows - 1)});
    };
    constexpr std::size_t tangentReach = 3;
    const std::vector<Vertex>& centreLine = fibre.centreLine;
    double fainter = 1;
    for (const double side : {1.0, -1.0}) {
        std::vector<double> drops;
        for (std::size_t i = 0; i < centreLine.size(); ++i) {
            const Vertex& before = centreLine[i - std::min(i, tangentReach)];
            const Vertex& after = centreLine[std::min(i + tangentReach, centreLine.size() - 1)];
            cv::Point2d across(after.y - before.y, before.x - after.x);
            across *= side / std::max(cv::norm(across), 1e-9);
            // Far enough from the edge on both sides to be clear of its blur.
            const double clear = 2 + centreLine[i].radius / 10;
            const cv::Point2d centre = pointOf(centreLine[i]);
            const double inside = contrastAt(centre + across * std::max(centreLine[i].radius - clear, 0.0));
            const double drop = 1 - contrastAt(centre + across * (centreLine[i].radius + clear)) / inside;
            drops.push_back(inside > 0 && std::isfinite(drop) ? drop : 0);
        }
        std::ranges::sort(drops);
        fainter = std::min(fainter, drops.at(drops.size() * 2 / 3));
    }
    return std::max(fainter, 0.0);
}

} // namespace gyxel::measure

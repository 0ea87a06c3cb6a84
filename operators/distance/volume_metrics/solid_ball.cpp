#include "operators/distance/volume_metrics/solid_ball.h"

#include "operators/distance/metrics/ball.h"
#include "operators/distance/volume_maps/each_plane.h"
#include "operators/distance/volume_maps/volume_map.h"
#include "operators/distance/volume_metrics/chamfer_mask.h"

#include <opencv2/core.hpp>

namespace gyxel::distance {

Voxels solidBallMask(const Metric& metric, std::int64_t value, Progress& progress) {
    const int reach = std::max(ballReach(metric, value).x, 1);
    const int side = 2 * reach + 1;
    Voxels ball = Voxels::zeros({side, side, side}, CV_8U);
    const auto norm = metric.family() == Metric::Family::Chamfer3d ? std::make_unique<ChamferNorm>(metric) : nullptr;
    const auto isInside = [&](cv::Point3i move) {
        return (norm ? norm->raw(move) : static_cast<std::int64_t>(move.ddot(move))) < value;
    };
    forEachPlane(side, progress, [&](int z) {
        for (int dy = 0, dx = reach; dy <= reach; ++dy) {
            while (dx >= 0 && !isInside({dx, dy, z - reach}))
                --dx;
            for (const int y : {reach - dy, reach + dy})
                std::fill_n(ball.row<std::uint8_t>(y, z) + reach - dx, std::max(2 * dx + 1, 0), 255);
        }
    });
    return ball;
}

Voxels distancesToCentre(const Voxels& ball, const Metric& metric, Progress& progress) {
    const Extent extent = ball.extent();
    std::vector<cv::Mat> aroundCentre(extent.depth, cv::Mat1b(extent.sliceSize(), 255));
    cv::Mat1b middle(extent.sliceSize(), 255);
    middle(extent.height / 2, extent.width / 2) = 0;
    aroundCentre[extent.depth / 2] = middle;
    Voxels distances = distanceMap(Voxels(aroundCentre), metric, Border::Ignore, progress);
    forEachIndex(0, extent.depth, [&](int z) { distances.slice(z).setTo(0, ball.slice(z) == 0); });
    return distances;
}

} // namespace gyxel::distance

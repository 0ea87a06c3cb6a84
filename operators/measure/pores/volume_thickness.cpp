#include "operators/measure/pores/volume_thickness.h"

#include "operators/distance/volume_axis/covering_balls.h"
#include "operators/distance/volume_maps/each_plane.h"
#include "operators/measure/pores/unpainted_pixels.h"

namespace gyxel::measure {
namespace {

using distance::InscribedBall;

/// Those of `balls`, which are in scan order, that may meet the slices `first` to `last`; the largest first.
std::vector<InscribedBall> ballsMeeting(const std::vector<InscribedBall>& balls, int first, int last, double spacing,
                                        int reach) {
    const auto sliceOf = [](const InscribedBall& ball) { return ball.centre.z; };
    std::vector<InscribedBall> meeting;
    std::copy_if(std::ranges::lower_bound(balls, first - reach, {}, sliceOf),
                 std::ranges::upper_bound(balls, last + reach, {}, sliceOf), std::back_inserter(meeting),
                 [&](const InscribedBall& ball) {
                     const double rise = (std::clamp(ball.centre.z, first, last) - ball.centre.z) * spacing;
                     return rise * rise < ball.squaredRadius;
                 });
    // Stable, since balls of one size are quicker to paint in scan order.
    std::ranges::stable_sort(meeting, std::greater(), &InscribedBall::squaredRadius);
    return meeting;
}

} // namespace

Voxels localThickness(const Voxels& mask, Border border, cv::Point3d voxel, Progress& progress) {
    const Extent extent = mask.extent();
    Progress finding(progress, 0, 0.3);
    const std::vector<InscribedBall> balls = distance::coveringBalls(mask, border, voxel, finding);
    Voxels thickness = Voxels::zeros(extent, CV_32F);
    if (balls.empty())
        return thickness;
    const double spacing = voxel.z / voxel.x;
    const double largest = std::sqrt(std::ranges::max(balls, {}, &InscribedBall::squaredRadius).squaredRadius);
    const auto reach = static_cast<int>(std::min<double>(largest / spacing + 1, extent.depth));
    const int bandDepth = std::clamp(extent.depth / 16, 1, 16);
    Progress painting(progress, 0.3, 1);
    distance::forEachPlane((extent.depth + bandDepth - 1) / bandDepth, painting, [&](int band) {
        const int first = band * bandDepth;
        const int last = std::min(first + bandDepth, extent.depth) - 1;
        const std::vector<InscribedBall> meeting = ballsMeeting(balls, first, last, spacing, reach);
        for (int z = first; z <= last; ++z) {
            progress.check();
            UnpaintedPixels unpainted(mask.slice(z), {{}, extent.sliceSize()}, {voxel.x, voxel.y}, thickness.slice(z));
            for (const auto& [centre, squaredRadius] : meeting) {
                const double rise = (z - centre.z) * spacing;
                if (rise * rise < squaredRadius)
                    unpainted.paint({{centre.x, centre.y}, squaredRadius}, rise * rise);
            }
        }
    });
    return thickness;
}

} // namespace gyxel::measure

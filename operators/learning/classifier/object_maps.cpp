#include "operators/learning/classifier/object_maps.h"

#include "operators/common/label.h"
#include "operators/common/lines.h"
#include "operators/common/samples.h"
#include "operators/geodesy/extrema/extrema.h"
#include "operators/geodesy/reconstruction/reconstruction.h"
#include "operators/geodesy/watershed/watershed.h"
#include "operators/learning/classifier/scene.h"
#include "operators/learning/features/pyramid.h"
#include "operators/measure/split/split.h"
#include "operators/measure/volume_split/volume_split.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

namespace gyxel::learning {
namespace {

// These were chosen on the teaching pictures of the public images, leaving one out at a time.
constexpr double steadyingSigma = 0.6;
/// A pixel is inside if the probability of "object" and half that of "edge" add up to more than this.
constexpr double leastShareWithEdges = 0.47;
constexpr int largestHole = 200;
/// The probability of "object" at the peak of an object.
constexpr double leastPeak = 0.4;
/// Two peaks are one object unless the height falls by this much between them.
constexpr double leastDip = 0.27;
/// The default of `split`.
constexpr double splitSensitivity = 0.5;

cv::Mat exceeding(const cv::Mat& bytes, double share) {
    cv::Mat mask;
    cv::threshold(bytes, mask, certainByte * share, 255, cv::THRESH_BINARY);
    return mask;
}

} // namespace

ObjectMaps::ObjectMaps(const ClassMaps& maps, cv::Point3d voxel, Progress& progress)
    : slices_(maps.valid.extent().depth), hasEdges_(maps.has(edgeClass)), voxel_(voxel), progress_(progress),
      valid_(maps.valid.joined()) {
    const cv::Mat object = maps.probability(objectClass, CV_8U, certainByte).joined();
    const cv::Mat edge = maps.probability(edgeClass, CV_8U, certainByte).joined();
    either_ = object + edge;
    core_ = steadied(object);
    const cv::Mat rim = steadied(edge);
    const double leastSum = 2 * certainByte * (hasEdges_ ? leastShareWithEdges : 0.5);
    inside_ = valid_ & transformPixels<std::uint8_t, std::uint8_t>(core_, rim, [leastSum](int core, int outer) {
                  return static_cast<std::uint8_t>(2 * core + outer > leastSum ? 255 : 0);
              });
    height_ = transformPixels<std::uint8_t, std::uint8_t>(
        core_, rim, [](int core, int outer) { return static_cast<std::uint8_t>((2 * core + 256 - outer) / 3); });
}

cv::Mat ObjectMaps::labels(Separation separation) const {
    const cv::Mat filled = areaThreshold(inside_, 0, largestHole, byCorners(), progress_) & valid_;
    const cv::Mat sure = exceeding(core_, leastPeak) & filled;
    const cv::Mat mask = geodesy::reconstruct(sure, filled, geodesy::By::Dilation, byCorners(), progress_);
    switch (separation) {
    case Separation::Watershed:
        return flooded(height_, peaksOf(height_ & mask, leastDip), mask, sure);
    case Separation::Split:
        if (slices_ == 1)
            return measure::splitObjects(mask, {1, voxel_.y}, splitSensitivity, progress_).labels;
        return measure::splitSolids(Voxels::fromJoined(mask, slices_), voxel_, splitSensitivity,
                                    measure::solidObjectWeights, {}, progress_)
            .labels.joined();
    case Separation::None:
        break;
    }
    return label(mask, byCorners(), progress_).labels;
}

Voxels ObjectMaps::maskWithGaps() const {
    if (!hasEdges_)
        return Voxels::fromJoined(inside_, slices_);
    const cv::Mat basins = flooded(core_, exceeding(core_, 0.5), inside_, inside_);
    const cv::Mat lined = geodesy::withWatershedLines(basins, ~core_, zeroPixels(basins.size(), CV_32S), byCorners());
    const Voxels lines = Voxels::fromJoined(nonZero(basins) ^ nonZero(lined), slices_);
    return changedSlices(Voxels::fromJoined(inside_, slices_), [&](const cv::Mat& inside, int z) -> cv::Mat {
        // A gap of one pixel would not outlast the smoothing that follows.
        cv::Mat gaps;
        cv::dilate(isolated(lines.slice(z)), gaps, cv::getStructuringElement(cv::MORPH_CROSS, {3, 3}));
        return inside & ~gaps;
    });
}

Adjacency ObjectMaps::byCorners() const {
    return {VoxelConnectivity::TwentySix, slices_};
}

cv::Mat ObjectMaps::steadied(const cv::Mat& bytes) const {
    const Voxels reals = Voxels::fromJoined(atDepth(bytes, CV_32F), slices_);
    return atDepth(smoothed(reals, steadyingSigma, std::max(voxel_.z, 0.1), progress_).joined(), CV_8U);
}

cv::Mat ObjectMaps::peaksOf(const cv::Mat& bytes, double dip) const {
    cv::Mat sunk;
    bytes.convertTo(sunk, CV_8U, 1, -std::round(certainByte * dip));
    const cv::Mat lowered = geodesy::reconstruct(sunk, bytes, geodesy::By::Dilation, byCorners(), progress_);
    return geodesy::regionalExtrema(lowered, geodesy::Peak::Maximum, byCorners(), progress_) & exceeding(lowered, 0);
}

cv::Mat ObjectMaps::flooded(const cv::Mat& bytes, const cv::Mat& seeds, const cv::Mat& mask,
                            const cv::Mat& sure) const {
    cv::Mat markers = label(seeds & mask, byCorners(), progress_).labels;
    markers.setTo(0, ~sure);
    return geodesy::watershed(~bytes, markers, mask, byCorners().opposite(), progress_);
}

} // namespace gyxel::learning

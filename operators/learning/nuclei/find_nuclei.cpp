#include "operators/learning/nuclei/find_nuclei.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/values/pixels.h"
#include "operators/common/missing_values.h"
#include "operators/learning/nuclei/diameter.h"
#include "operators/learning/nuclei/normalisation.h"
#include "operators/learning/nuclei/nucleus_labels.h"
#include "operators/learning/nuclei/volume_labels.h"

#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel::learning {
namespace {

constexpr double smallestKnown = 17;
constexpr double largestKnown = 21;
constexpr double greatestScale = 2.5;

/// Small nuclei are enlarged no more than they need, because the time grows with the square of the scale.
double scaleFor(double diameter) {
    return std::min(std::clamp(diameter, smallestKnown, largestKnown) / diameter, greatestScale);
}

struct PreparedImage {
    cv::Mat image;
    Contrast contrast;
    double diameter = 0;
    std::optional<double> otherDiameter;
};

/// Chooses the contrast and, unless it is given, the diameter.
PreparedImage prepare(Network& network, const cv::Mat& pixels, const cv::Mat& valid, std::optional<double> diameter,
                      const NucleusPriors& priors, Progress& progress) {
    // A few grey levels are only the rounding of a flat field.
    const double leastSpan = pixels.depth() == CV_32F ? 0 : 4;
    const cv::Mat values = filledWithMedian(pixels, valid);
    const std::vector<Contrast> contrasts =
        priors.contrast ? std::vector{*priors.contrast} : contrastsOf(values, valid, leastSpan);
    Contrast contrast = contrasts.front();
    cv::Mat image = normalised(values, contrast);
    if (diameter && contrasts.size() == 1)
        return {image, contrast, *diameter};
    DiameterEstimate estimate = estimateDiameter(network, image, progress);
    if (contrasts.size() > 1) {
        constexpr double clearlyMore = 2;
        const cv::Mat other = normalised(values, contrasts.back());
        const DiameterEstimate its = estimateDiameter(network, other, progress);
        if (its.evidence > clearlyMore * estimate.evidence) {
            image = other;
            contrast = contrasts.back();
            estimate = its;
        }
    }
    if (diameter)
        return {image, contrast, *diameter};
    return {image, contrast, std::clamp(std::round(estimate.diameter), leastDiameter, greatestDiameter),
            estimate.alternative};
}

/// A result with no nuclei, and the mask of the pixels to search.
std::pair<Nuclei, cv::Mat> beginSearch(const cv::Mat& pixels, const cv::Mat& region, std::optional<double> diameter) {
    checkMemory(static_cast<double>(pixels.total()) * (12 + 12 * pixels.channels()), "finding nuclei in this image");
    cv::Mat valid = pixelsWithData(pixels);
    if (!region.empty())
        valid &= region;
    const int regionArea = region.empty() ? static_cast<int>(pixels.total()) : cv::countNonZero(region);
    Nuclei nuclei{zeroPixels(pixels.size(), CV_32S), diameter.value_or(trainedDiameter),
                  regionArea - cv::countNonZero(valid)};
    return {nuclei, valid};
}

} // namespace

Nuclei findNuclei(const cv::Mat& pixels, const cv::Mat& region, std::optional<double> diameter, Progress& progress,
                  const NucleusPriors& priors) {
    auto [nuclei, valid] = beginSearch(pixels, region, diameter);
    const cv::Rect box = cv::boundingRect(valid);
    if (box.empty())
        return nuclei;

    Network network = nucleusNetwork();
    PreparedImage prepared = prepare(network, pixels(box), valid(box), diameter, priors, progress);
    nuclei.contrast = prepared.contrast;
    nuclei.diameter = prepared.diameter;
    nuclei.otherDiameter = prepared.otherDiameter;
    prepared.image = rescaled(prepared.image, scaleFor(nuclei.diameter));
    Progress predicting(progress, 0.1, 0.9);
    const NucleusMaps maps = predictMaps(network, prepared.image, predicting);
    prepared.image.release();
    nuclei.confidence = confidenceOf(maps.inside);
    Progress finishing = Progress::silentPartOf(progress);
    const double leastArea = std::max(0.03 * nuclei.diameter * nuclei.diameter, 5.0);
    nucleusLabels(maps, valid(box), leastArea, finishing).copyTo(nuclei.labels(box));
    return nuclei;
}

Nuclei findNuclei(const Voxels& voxels, const Voxels& region, const Calibration& calibration,
                  std::optional<double> diameter, Progress& progress, const NucleusPriors& priors) {
    if (std::int64_t{voxels.extent().height} * voxels.extent().depth > maxSide)
        throw Error("the volume is too large to find nuclei in at once; crop it, or run it by tiles");
    const cv::Mat pixels = voxels.joined();
    auto [nuclei, valid] = beginSearch(pixels, region.empty() ? cv::Mat() : region.joined(), diameter);
    if (cv::countNonZero(valid) == 0)
        return nuclei;

    Network network = nucleusNetwork();
    const PreparedImage prepared = prepare(network, pixels, valid, diameter, priors, progress);
    nuclei.contrast = prepared.contrast;
    nuclei.diameter = prepared.diameter;
    nuclei.otherDiameter = prepared.otherDiameter;
    if (!calibration.pixelDepth)
        nuclei.sliceSpacing = priors.sliceSpacing
                                  ? *priors.sliceSpacing
                                  : estimateSliceSpacing(prepared.image, voxels.extent(), nuclei.diameter);
    // Slices that lie further apart than a nucleus is wide would only draw it out into a rod.
    const double spacing = std::min(nuclei.sliceSpacing.value_or(voxelShape(calibration).z), nuclei.diameter);
    const cv::Point3d shape(1, voxelShape(calibration).y, spacing);
    // Most sections of a nucleus are narrower than it is, so theirs is the smallest size that the network knows well.
    const double scale = std::min(smallestKnown / nuclei.diameter, greatestScale);
    Progress predicting(progress, 0.05, 0.95);
    const VolumeMaps maps = predictVolumeMaps(network, prepared.image, voxels.extent(), shape * scale, predicting);
    nuclei.confidence = confidenceOf(maps.inside);
    const double leastVoxels = std::max(0.012 * std::pow(nuclei.diameter, 3) / (shape.y * shape.z), 5.0);
    nuclei.labels = nucleusLabels(maps, valid, voxels.extent(), leastVoxels, progress);
    return nuclei;
}

} // namespace gyxel::learning

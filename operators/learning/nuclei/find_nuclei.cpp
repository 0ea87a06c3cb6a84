#include "operators/learning/nuclei/find_nuclei.h"

#include "core/base/limits.h"
#include "core/values/pixels.h"
#include "operators/learning/nuclei/diameter.h"
#include "operators/learning/nuclei/normalisation.h"
#include "operators/learning/nuclei/nucleus_labels.h"

#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel::learning {
namespace {

/// Small nuclei are enlarged no more than they need, because the time grows with the square of the scale.
double scaleFor(double diameter) {
    constexpr double smallestKnown = 17;
    constexpr double largestKnown = 21;
    constexpr double greatestScale = 2.5;
    return std::min(std::clamp(diameter, smallestKnown, largestKnown) / diameter, greatestScale);
}

struct PreparedImage {
    cv::Mat image;
    double diameter = 0;
    std::optional<double> otherDiameter;
};

/// Chooses the contrast and, unless it is given, the diameter.
PreparedImage prepare(Network& network, const cv::Mat& pixels, const cv::Mat& valid, std::optional<double> diameter,
                      Progress& progress) {
    // A few grey levels are only the rounding of a flat field.
    const double leastSpan = pixels.depth() == CV_32F ? 0 : 4;
    const cv::Mat values = filledWithMedian(pixels, valid);
    const std::vector<Contrast> contrasts = contrastsOf(values, valid, leastSpan);
    cv::Mat image = normalised(values, contrasts.front());
    if (diameter && contrasts.size() == 1)
        return {image, *diameter};
    DiameterEstimate estimate = estimateDiameter(network, image, progress);
    if (contrasts.size() > 1) {
        constexpr double clearlyMore = 2;
        const cv::Mat other = normalised(values, contrasts.back());
        const DiameterEstimate its = estimateDiameter(network, other, progress);
        if (its.evidence > clearlyMore * estimate.evidence) {
            image = other;
            estimate = its;
        }
    }
    if (diameter)
        return {image, *diameter};
    return {image, std::clamp(std::round(estimate.diameter), leastDiameter, greatestDiameter), estimate.alternative};
}

} // namespace

Nuclei findNuclei(const cv::Mat& pixels, const cv::Mat& region, std::optional<double> diameter, Progress& progress) {
    checkMemory(static_cast<double>(pixels.total()) * (12 + 12 * pixels.channels()), "finding nuclei in this image");
    cv::Mat valid = pixelsWithData(pixels);
    if (!region.empty())
        valid &= region;
    const int regionArea = region.empty() ? static_cast<int>(pixels.total()) : cv::countNonZero(region);
    Nuclei nuclei{zeroPixels(pixels.size(), CV_32S), diameter.value_or(trainedDiameter),
                  regionArea - cv::countNonZero(valid)};
    const cv::Rect box = cv::boundingRect(valid);
    if (box.empty())
        return nuclei;

    Network network = nucleusNetwork();
    PreparedImage prepared = prepare(network, pixels(box), valid(box), diameter, progress);
    nuclei.diameter = prepared.diameter;
    nuclei.otherDiameter = prepared.otherDiameter;
    prepared.image = rescaled(prepared.image, scaleFor(nuclei.diameter));
    Progress predicting(progress, 0.1, 0.9);
    const NucleusMaps maps = predictMaps(network, prepared.image, predicting);
    prepared.image.release();
    nuclei.confidence = confidenceOf(maps);
    Progress finishing = Progress::silentPartOf(progress);
    const double leastArea = std::max(0.03 * nuclei.diameter * nuclei.diameter, 5.0);
    nucleusLabels(maps, valid(box), leastArea, finishing).copyTo(nuclei.labels(box));
    return nuclei;
}

} // namespace gyxel::learning

#include "operators/measure/split/neck_features.h"

#include "operators/common/missing_values.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gyxel::measure {
namespace {

/// The mean contrast along the middle of a chord. Its ends lie on the dim rim of the object.
double contrastAlong(const cv::Mat1f& contrast, cv::Point2d from, cv::Point2d to) {
    const int steps = std::clamp(cvCeil(cv::norm(to - from)), 2, 24);
    double sum = 0;
    for (int step = 0; step <= steps; ++step) {
        const cv::Point at(from + (to - from) * (0.15 + 0.7 * step / steps));
        sum += contrast(std::clamp(at.y, 0, contrast.rows - 1), std::clamp(at.x, 0, contrast.cols - 1));
    }
    return sum / (steps + 1);
}

void addIntensityFeatures(NeckFeatures& features, const cv::Mat1f& contrast, cv::Point2d from, cv::Point2d to,
                          double reach, double brightness) {
    const cv::Point2d across = cv::Point2d(from.y - to.y, to.x - from.x) / std::max(cv::norm(to - from), 1e-9);
    const auto beside = [&](double offset) {
        return contrastAlong(contrast, from + across * offset, to + across * offset) / std::max(brightness, 0.1);
    };
    const double onChord = std::min({beside(-1), beside(0), beside(1)});
    const auto [dimmer, brighter] = std::minmax({beside(-reach), beside(reach)});
    features[NeckFeature::Dimming] = std::clamp(brighter - onChord, -1.0, 1.0);
    features[NeckFeature::DarkLine] = std::clamp(dimmer - onChord - 0.1, 0.0, 1.0);
    features[NeckFeature::IntensityIntercept] = 1;
}

} // namespace

void PartShape::add(const PartShape& other) {
    moments += other.moments;
    radius = std::max(radius, other.radius);
    outlinePoints += other.outlinePoints;
    touchesBorder |= other.touchesBorder;
    contrast += other.contrast;
}

bool scaleToContrast(cv::Mat values, const cv::Mat& mask) {
    const cv::Mat valid = pixelsWithData(values);
    const double objects = cv::mean(values, valid & mask)[0];
    const double background = cv::mean(values, valid & ~mask)[0];
    if (std::abs(objects - background) <= 1e-6 * std::abs(objects))
        return false;
    values.setTo(objects, ~valid);
    const double factor = 1 / (objects - background);
    values.convertTo(values, CV_32F, factor, -background * factor);
    return true;
}

double ellipseMisfit(const SecondMoments& moments) {
    const double determinant = moments.xx * moments.yy - moments.xy * moments.xy;
    const double fill = moments.mass * moments.mass / (4 * std::numbers::pi * std::sqrt(determinant));
    return moments.mass * std::max(1 - fill, 0.0);
}

double saddleRadius(cv::Point2d from, cv::Point2d to) {
    return cv::norm(to - from) / 2 + 0.5;
}

NeckFeatures neckFeatures(const Oversegmentation& cut, Chord chord, const PartShape& a, const PartShape& b) {
    const cv::Point2d from = cut.outlines.points[chord.from];
    const cv::Point2d to = cut.outlines.points[chord.to];
    const PartShape& smaller = a.moments.mass < b.moments.mass ? a : b;
    const double radius = std::sqrt(smaller.moments.mass / std::numbers::pi);
    const auto concavity = [&](int end, double arm) {
        return concavityAt(cut.outlines, end, static_cast<int>(2 + arm));
    };
    const double atFrom = concavity(chord.from, radius / 2);
    const double atTo = concavity(chord.to, radius / 2);
    SecondMoments whole = a.moments;
    whole += b.moments;
    const double digitisationError = 0.01 * whole.mass;

    NeckFeatures features{};
    features[NeckFeature::Narrowness] = std::log(std::min(a.radius, b.radius) / saddleRadius(from, to));
    features[NeckFeature::ConcavitySum] = atFrom + atTo;
    features[NeckFeature::ConcavityMin] = std::min(atFrom, atTo);
    features[NeckFeature::ConcavityCapped] = std::min(atFrom + atTo, 1.5);
    features[NeckFeature::Sharpness] = concavity(chord.from, radius / 8) + concavity(chord.to, radius / 8);
    features[NeckFeature::Roundness] =
        std::log((ellipseMisfit(whole) + digitisationError) /
                 (ellipseMisfit(a.moments) + ellipseMisfit(b.moments) + digitisationError));
    features[NeckFeature::SmallerMisfit] = std::log(0.5 + 50 * ellipseMisfit(smaller.moments) / smaller.moments.mass);
    features[NeckFeature::AtBorder] = smaller.touchesBorder ? 1 : 0;
    features[NeckFeature::InverseRadius] = 1 / radius;
    features[NeckFeature::Intercept] = 1;
    if (!cut.contrast.empty())
        addIntensityFeatures(features, cut.contrast, from, to, 2 + radius / 4,
                             std::max(a.contrast / a.moments.mass, b.contrast / b.moments.mass));
    return features;
}

} // namespace gyxel::measure

#pragma once

#include "operators/morphology/filters/erosion.h"

#include <functional>

namespace gyxel::morphology {

// Filters made of erosions and dilations. They accept the same images as `erode`.

/// For any element, these are idempotent and do not shift the image; the opening lies below it and the closing above.
/// With `Border::Background` the image is padded with zeros as far as the element reaches, so an element many times
/// larger than the image is refused.
cv::Mat opening(const cv::Mat& pixels, const LayeredElement& element, Border border, Progress& progress);
cv::Mat closing(const cv::Mat& pixels, const LayeredElement& element, Border border, Progress& progress);

enum class GradientSide { Both, Inner, Outer };

/// Dilation − erosion, image − erosion, or dilation − image. The origin is added to the element, so none is negative.
cv::Mat morphologicalGradient(const cv::Mat& pixels, const LayeredElement& element, GradientSide side, Border border,
                              Progress& progress);

/// An element for each radius.
using ElementFamily = std::function<LayeredElement(double radius)>;

enum class FirstFilter { Open, Close };

/// An opening and a closing at radius 1, then at 2, and so on up to `radius`.
cv::Mat alternatingFilter(const cv::Mat& pixels, const ElementFamily& family, double radius, FirstFilter first,
                          Border border, Progress& progress);

} // namespace gyxel::morphology

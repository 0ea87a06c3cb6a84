#pragma once

#include "operators/morphology/filters/erosion.h"

#include <functional>

namespace gyxel::morphology {

// Filters made of erosions and dilations. They take what `erode` takes.

/// The opening and the closing: idempotent, below and above the image, and never shifted, whatever the element.
/// With `Border::Background` the image lies in a plane of zeros, which must be laid out as far as the element reaches;
/// an element many times larger than the image is then refused.
cv::Mat opening(const cv::Mat& pixels, const Element& element, Border border, Progress& progress);
cv::Mat closing(const cv::Mat& pixels, const Element& element, Border border, Progress& progress);

enum class GradientSide { Both, Inner, Outer };

/// Dilation less erosion, image less erosion, or dilation less image. The origin is added to the element, so that no
/// difference is negative.
cv::Mat morphologicalGradient(const cv::Mat& pixels, const Element& element, GradientSide side, Border border,
                              Progress& progress);

/// An element for each radius.
using ElementFamily = std::function<Element(double radius)>;

enum class FirstFilter { Open, Close };

/// An opening and a closing at radius 1, then at 2, and so on up to `radius`.
cv::Mat alternatingFilter(const cv::Mat& pixels, const ElementFamily& family, double radius, FirstFilter first,
                          Border border, Progress& progress);

} // namespace gyxel::morphology

#pragma once

#include "core/operator/parameter.h"
#include "core/values/value.h"

namespace gyxel::bench {

/// Runs a built-in operator through `invoke`, as the canvas, a macro and the command line do. Gives its first output.
ValuePtr runOperator(std::string_view id, const std::vector<ValuePtr>& inputs, const Arguments& arguments = {});

ValuePtr asMask(const cv::Mat& pixels);
ValuePtr asGrey(const cv::Mat& pixels);
const cv::Mat& pixelsOf(const ValuePtr& image);

/// The yardstick of several benchmarks: OpenCV's exact Euclidean distance map.
void preciseMap(const cv::Mat& mask);

} // namespace gyxel::bench

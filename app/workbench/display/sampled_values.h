#pragma once

#include "core/values/image.h"

#include <functional>

namespace gyxel {

/// Gives the uint8 mask of a page.
using PageMask = std::function<cv::Mat(int page)>;

/// About `count` finite values from a regular grid over the pages of one channel, or of all if `channel` is unset.
/// A colour counts as its luminance. With `maskOf`, only pixels inside the masks count; without it, the cost does not
/// grow with the image.
std::vector<float> sampledValues(const Image& image, std::optional<int> channel, int count,
                                 const PageMask& maskOf = {});

/// The range of `values` without that share of the lowest and of the highest. Unset if one value is left, or none.
std::optional<std::pair<double, double>> rangeWithoutTails(std::vector<float> values, double share);

} // namespace gyxel

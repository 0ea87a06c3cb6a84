#pragma once

#include "core/values/image.h"

#include <functional>

namespace gyxel {

/// What a filter makes of `image`, given `pixels` among the image's own values. Masks, labels and colours keep their
/// kind; a distance image becomes grey, since its values no longer stand for balls.
Image sameKind(const Image& image, const cv::Mat& pixels);

/// `filter` on each channel of `image`, as an image of the same kind.
Image filterChannels(const Image& image, const std::function<cv::Mat(const cv::Mat& channel)>& filter);

} // namespace gyxel

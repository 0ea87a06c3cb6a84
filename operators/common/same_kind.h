#pragma once

#include "core/values/image.h"

#include <functional>

namespace gyxel {

/// `pixels` at an OpenCV depth that is at least their own. Refuses int32 values that float32 would round.
cv::Mat widened(const cv::Mat& pixels, int depth);

/// `image` converted as for a mask input; nothing if such an input would refuse it.
std::optional<Image> asMask(const Image& image);
/// Whether `image` is a mask, or a grey image that serves as one because it holds 0 and one other value.
bool isTwoValued(const Image& image);

/// `pixels` as the result of a filter that only picks among the values of `image`. Masks, labels and colours keep their
/// kind; a distance image becomes grey, since its values no longer stand for balls.
Image sameKind(const Image& image, const cv::Mat& pixels);

/// `filter` on each channel of `image`, as an image of the same kind.
Image filterChannels(const Image& image, const std::function<cv::Mat(const cv::Mat& channel)>& filter);

/// Two single pages of one size, brought to one kind and sample type so that their values compare.
struct ImagePair {
    Image first;
    Image second;
};

/// A mask beside another image stands for that image's extremes: its object is at least as high as any value, and its
/// background is 0, or the lowest value if that is negative. Other types widen. Refuses int32 values that float32 would
/// round, and colour beside grey.
ImagePair makeComparable(const Image& first, const Image& second);

/// `combine` on each pair of channels of two comparable images, as an image of their kind.
Image combineChannels(const ImagePair& pair, const std::function<cv::Mat(const cv::Mat&, const cv::Mat&)>& combine);

} // namespace gyxel

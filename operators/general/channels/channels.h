#pragma once

#include "core/base/progress.h"
#include "core/values/image.h"

namespace gyxel::general {

/// Red, green and blue, unless the image names its channels. A grey image has these three too, since it may come from a
/// colour file whose channels were equal.
std::vector<std::string> channelNames(const Image& image);
/// The index of the channel with that name, or with that number counted from 1. Throws an `Error` if there is none.
std::size_t findChannel(const Image& image, const std::string& nameOrNumber);
/// One channel, with all its slices and frames.
Image channelOf(const Image& image, std::size_t index);
/// The red, green and blue of a colour image. It is quicker than `channelOf` for each.
std::array<Image, 3> splitColours(const Image& colour);
/// One page with three channels, in the widest sample type of `planes`.
cv::Mat mergeChannels(std::vector<cv::Mat> planes);

/// `Automatic` is black if the image has any, and otherwise the commonest colour.
enum class BackgroundColour { Automatic, Black, White, Commonest, None };

/// A label for each colour or grey value, the same on all pages, numbered in raster order of its first pixel.
Image labelsFromColours(const Image& image, BackgroundColour background, Progress& progress);

} // namespace gyxel::general

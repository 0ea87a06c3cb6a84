#pragma once

#include "core/operator/call.h"

namespace gyxel::skeleton {

/// An input in the form that the algorithms take: raw values as uint16 or int32.
struct RawDistances {
    cv::Mat pixels;
    Metric metric;
};

/// Euclidean lengths become squared distances, and a mask becomes a line of radius 1.
RawDistances rawDistances(const Image& image);

// Each of these refuses another kind of image, and names the operator to run first.

RawDistances mapInput(const Call& call, std::size_t input);
/// A medial line or a skeleton; also a mask or a map that is itself thin.
RawDistances lineInput(const Call& call, std::size_t input);
/// Like `lineInput`, but the line must be one pixel thick.
RawDistances skeletonInput(const Call& call, std::size_t input);

/// A skeleton image with the values of `source` where `kept` is not 0. `kept` comes from the raw distances of `source`.
Image asSkeleton(const Image& source, const cv::Mat& kept);

} // namespace gyxel::skeleton

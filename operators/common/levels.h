#pragma once

#include "core/values/pixels.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <optional>

namespace gyxel {

// Morphology only compares values. It therefore works on *levels*: uint8, uint16 or int32 samples in the order of the
// image's values. Integers are their own levels, and floats map to int32 one to one, except for −0, which becomes 0.

constexpr std::int32_t levelOf(float value) {
    const auto bits = std::bit_cast<std::int32_t>(value);
    return bits < 0 ? std::numeric_limits<std::int32_t>::min() - bits : bits;
}

/// Levels beyond those of the infinities give the infinities.
constexpr float floatOf(std::int32_t level) {
    constexpr std::int32_t infinity = levelOf(std::numeric_limits<float>::infinity());
    level = std::clamp(level, -infinity, infinity);
    return std::bit_cast<float>(level < 0 ? std::numeric_limits<std::int32_t>::min() - level : level);
}

/// The levels of a single-channel image; they share its pixels unless it is float.
/// NaN becomes `missing` if that is given, and is otherwise refused with an `Error`.
cv::Mat toLevels(const cv::Mat& pixels, std::optional<std::int32_t> missing = std::nullopt);
/// Levels as samples of the type of `original`. Where that holds NaN, so does the result.
cv::Mat fromLevels(const cv::Mat& levels, const cv::Mat& original);

/// The least and the greatest value that the type of `levels` can hold.
double lowestLevel(const cv::Mat& levels);
double highestLevel(const cv::Mat& levels);

/// Whether `pixels` are uint8 and hold only 0 and 255.
bool isBinary(const cv::Mat& pixels);

/// a − b where that is positive, 0 elsewhere, and NaN where either is. Refuses a difference beyond int32.
cv::Mat excess(const cv::Mat& a, const cv::Mat& b);

/// Calls `action(T{})` with the C++ type of `levels`.
template <class Action>
decltype(auto) visitLevels(const cv::Mat& levels, Action&& action) {
    if (levels.depth() == CV_8U)
        return std::forward<Action>(action)(std::uint8_t{});
    if (levels.depth() == CV_16U)
        return std::forward<Action>(action)(std::uint16_t{});
    return std::forward<Action>(action)(std::int32_t{});
}

} // namespace gyxel

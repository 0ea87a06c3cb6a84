#pragma once

#include <opencv2/core/mat.hpp>

#include <string_view>
#include <vector>

namespace gyxel::morphology {

/// How a cell that may be either object or background is drawn.
inline constexpr std::uint8_t anyCell = 128;

/// Rows such as "#?/.#" as uint8: 255 for `#`, 0 for `.`, and `anyCell` for `?` if that `mayBeAny`. Throws
/// `UsageError`.
cv::Mat parseCells(std::string_view rows, bool mayBeAny);

/// Offsets that must be object, and offsets that must be background.
struct Pattern {
    static constexpr int maxSide = 63;

    /// From one channel of any type, with the origin at (⌊w/2⌋, ⌊h/2⌋): 0 is background, `anyCell` may be either, and
    /// all else is object. Refuses a picture that asks for nothing, or is too large.
    static Pattern fromPicture(const cv::Mat& picture);

    /// The greatest |x| or |y| of its offsets.
    int reach() const;
    /// This pattern turned clockwise about its origin into `count` evenly spaced positions, itself first: 1, 4 or 8.
    /// Eighths of a turn move the cells round the origin, and are refused beyond 3×3.
    std::vector<Pattern> rotations(int count) const;

    std::vector<cv::Point> hits;
    std::vector<cv::Point> misses;
};

} // namespace gyxel::morphology

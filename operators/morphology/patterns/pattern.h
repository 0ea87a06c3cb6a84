#pragma once

#include <opencv2/core/mat.hpp>

#include <string_view>
#include <vector>

namespace gyxel::morphology {

/// How a cell that may be either object or background is drawn.
inline constexpr std::uint8_t anyCell = 128;

/// Parses rows such as "#?/.#" to uint8: `#` is 255, `.` is 0, and `?` is `anyCell` if `mayBeAny`. Throws `UsageError`.
cv::Mat parseCells(std::string_view rows, bool mayBeAny);

/// Offsets that must be object, and offsets that must be background.
struct Pattern {
    static constexpr int maxSide = 63;

    /// From one channel of any type, with the origin at (⌊w/2⌋, ⌊h/2⌋): 0 is background, `anyCell` may be either, and
    /// all else is object. Refuses a picture that has only `anyCell`, or is too large.
    static Pattern fromPicture(const cv::Mat& picture);

    /// The greatest |x| or |y| of its offsets.
    int reach() const;
    /// The `count` (1, 4 or 8) evenly spaced clockwise rotations of this pattern about its origin, starting with
    /// itself. A rotation by 45° shifts the cells around the origin, and is refused for patterns larger than 3×3.
    std::vector<Pattern> rotations(int count) const;

    std::vector<cv::Point> hits;
    std::vector<cv::Point> misses;
};

} // namespace gyxel::morphology

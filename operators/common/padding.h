#pragma once

#include <opencv2/core.hpp>

namespace gyxel {

/// What a filter sees beyond the border of a line that holds a b c. The values are OpenCV's border types.
enum class Padding {
    Constant = cv::BORDER_CONSTANT,   ///< v v | a b c | v v
    Replicate = cv::BORDER_REPLICATE, ///< a a | a b c | c c
    Mirror = cv::BORDER_REFLECT,      ///< b a | a b c | c b
    Wrap = cv::BORDER_WRAP,           ///< b c | a b c | a b
};

/// Widths in pixels.
struct Margins {
    int left = 0;
    int top = 0;
    int right = 0;
    int bottom = 0;

    static Margins all(int width) { return {width, width, width, width}; }
};

/// A copy of `pixels` with margins filled by `padding`; `value` is for `Padding::Constant`. If `pixels` is a view into
/// a larger image, the rest of that image is not read.
cv::Mat padded(const cv::Mat& pixels, Margins margins, Padding padding, double value = 0);

} // namespace gyxel

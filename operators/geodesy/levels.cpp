#include "operators/geodesy/levels.h"

#include "core/base/error.h"

#include <algorithm>
#include <cmath>

namespace gyxel {

float floatOf(std::int32_t level) {
    constexpr std::int32_t infinity = levelOf(std::numeric_limits<float>::infinity());
    level = std::clamp(level, -infinity, infinity);
    return std::bit_cast<float>(level < 0 ? std::numeric_limits<std::int32_t>::min() - level : level);
}

cv::Mat toLevels(const cv::Mat& pixels, std::optional<std::int32_t> missing) {
    if (pixels.depth() != CV_32F)
        return pixels;
    cv::Mat levels = newPixels(pixels.size(), CV_32S);
    for (int y = 0; y < pixels.rows; ++y) {
        const auto* in = pixels.ptr<float>(y);
        auto* out = levels.ptr<std::int32_t>(y);
        for (int x = 0, width = pixels.cols; x < width; ++x) {
            if (!std::isnan(in[x]))
                out[x] = levelOf(in[x]);
            else if (missing)
                out[x] = *missing;
            else
                throw Error("the pixel at (" + std::to_string(x) + ", " + std::to_string(y) +
                            ") is NaN, which is neither higher nor lower than its neighbours; give such pixels a "
                            "value or crop them away first");
        }
    }
    return levels;
}

cv::Mat fromLevels(const cv::Mat& levels, const cv::Mat& original) {
    if (original.depth() != CV_32F)
        return levels;
    cv::Mat pixels = newPixels(levels.size(), CV_32F);
    for (int y = 0; y < levels.rows; ++y) {
        const auto* in = levels.ptr<std::int32_t>(y);
        const auto* before = original.ptr<float>(y);
        auto* out = pixels.ptr<float>(y);
        for (int x = 0, width = levels.cols; x < width; ++x)
            out[x] = std::isnan(before[x]) ? before[x] : floatOf(in[x]);
    }
    return pixels;
}

} // namespace gyxel

#pragma once

#include <opencv2/core/mat.hpp>

#include <cmath>
#include <vector>

namespace gyxel::detection {

/// `valueAt(y, x)` where `mask` is set, on an even grid of at most about `side` × `side` pixels. That is enough for a
/// quantile, and its cost does not grow with the image.
template <class ValueAt>
std::vector<float> valuesOnGrid(const cv::Mat1b& mask, int side, const ValueAt& valueAt) {
    const int stride = 1 + static_cast<int>(std::sqrt(static_cast<double>(mask.total()))) / side;
    std::vector<float> values;
    for (int y = 0; y < mask.rows; y += stride) {
        for (int x = 0; x < mask.cols; x += stride) {
            if (mask(y, x) != 0)
                values.push_back(valueAt(y, x));
        }
    }
    return values;
}

} // namespace gyxel::detection

#include "operators/common/padding.h"

#include "core/values/pixels.h"

namespace gyxel {

cv::Mat padded(const cv::Mat& pixels, Margins margins, Padding padding, double value) {
    const cv::Size added(margins.left + margins.right, margins.top + margins.bottom);
    cv::Mat result = newPixels(pixels.size() + added, pixels.type());
    cv::copyMakeBorder(pixels, result, margins.top, margins.bottom, margins.left, margins.right,
                       static_cast<int>(padding) | cv::BORDER_ISOLATED, cv::Scalar::all(value));
    return result;
}

} // namespace gyxel

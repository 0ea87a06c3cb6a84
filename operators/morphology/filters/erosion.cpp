#include "operators/morphology/filters/erosion.h"

#include "operators/common/levels.h"
#include "operators/morphology/min_max/element_extremum.h"
#include "operators/morphology/min_max/packed_mask.h"

#include <algorithm>

namespace gyxel::morphology {
namespace {

/// Combines 0 into each pixel from which some offset within `bounds` leaves the image.
void combineWithBackground(cv::Mat& levels, cv::Rect bounds, const RowExtremum& combine) {
    const int left = std::clamp(-bounds.x, 0, levels.cols);
    const int right = std::clamp(bounds.br().x - 1, 0, levels.cols);
    const std::vector<std::uint8_t> zeros(levels.cols * levels.elemSize());
    for (int y = 0; y < levels.rows; ++y) {
        const bool wholeRow = y + bounds.y < 0 || y + bounds.br().y > levels.rows;
        combine.into(levels.ptr(y), zeros.data(), wholeRow ? levels.cols : left);
        combine.into(levels.ptr(y) + (levels.cols - right) * levels.elemSize(), zeros.data(), right);
    }
}

/// The extremum of f(x + b).
cv::Mat extremumOver(const cv::Mat& pixels, const Element& element, Extremum extremum, Border border,
                     Progress& progress) {
    CV_Assert(pixels.channels() == 1);
    using Limits = std::numeric_limits<std::int32_t>;
    const cv::Mat levels = toLevels(pixels, extremum == Extremum::Minimum ? Limits::max() : Limits::min());
    const Element reachable = element.clipped(pixels.size());
    const RowExtremum combine = RowExtremum::ofLevels(extremum, levels.depth());

    cv::Mat result = newPixels(levels.size(), levels.type());
    if (levels.depth() != CV_8U || !extremumOverPackedMask(levels, reachable, extremum, result, progress))
        extremumOverElement({levels, {}}, reachable, combine, result, progress);
    if (border == Border::Background)
        combineWithBackground(result, element.bounds(), combine);
    return fromLevels(result, pixels);
}

} // namespace

cv::Mat erode(const cv::Mat& pixels, const Element& element, Border border, Progress& progress) {
    return extremumOver(pixels, element, Extremum::Minimum, border, progress);
}

cv::Mat dilate(const cv::Mat& pixels, const Element& element, Border border, Progress& progress) {
    return extremumOver(pixels, element.reflected(), Extremum::Maximum, border, progress);
}

} // namespace gyxel::morphology

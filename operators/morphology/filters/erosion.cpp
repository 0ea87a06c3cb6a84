#include "operators/morphology/filters/erosion.h"

#include "operators/common/levels.h"
#include "operators/morphology/min_max/element_extremum.h"
#include "operators/morphology/min_max/packed_mask.h"

#include <algorithm>

namespace gyxel::morphology {
namespace {

/// Lets 0 take part wherever some offset within `bounds` leaves the frame.
void foldInBackground(cv::Mat& levels, cv::Rect bounds, const RowFold& fold) {
    const int left = std::clamp(-bounds.x, 0, levels.cols);
    const int right = std::clamp(bounds.br().x - 1, 0, levels.cols);
    const std::vector<std::uint8_t> zeros(levels.cols * levels.elemSize());
    for (int y = 0; y < levels.rows; ++y) {
        const bool wholeRow = y + bounds.y < 0 || y + bounds.br().y > levels.rows;
        fold.into(levels.ptr(y), zeros.data(), wholeRow ? levels.cols : left);
        fold.into(levels.ptr(y) + (levels.cols - right) * levels.elemSize(), zeros.data(), right);
    }
}

/// The extremum of f(x + b).
cv::Mat extremumOver(const cv::Mat& pixels, const Element& element, Extremum extremum, Border border,
                     Progress& progress) {
    CV_Assert(pixels.channels() == 1);
    using Limits = std::numeric_limits<std::int32_t>;
    const cv::Mat levels = toLevels(pixels, extremum == Extremum::Minimum ? Limits::max() : Limits::min());
    const Element reachable = element.clipped(pixels.size());
    const RowFold fold = RowFold::ofLevels(extremum, levels.depth());

    cv::Mat result = newPixels(levels.size(), levels.type());
    if (levels.depth() != CV_8U || !foldPackedMask(levels, reachable, extremum, result, progress))
        foldElement({levels, {}}, reachable, fold, result, progress);
    if (border == Border::Background)
        foldInBackground(result, element.bounds(), fold);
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

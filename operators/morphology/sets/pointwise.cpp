#include "operators/morphology/sets/pointwise.h"

#include "core/values/pixels.h"
#include "operators/common/blocks.h"
#include "operators/common/levels.h"
#include "operators/common/samples.h"

#include <opencv2/core.hpp>

#include <cmath>

namespace gyxel::morphology {
namespace {

/// `combine(a, b, result)` on bands of rows, on all threads.
template <class Combine>
cv::Mat combinedInBands(const cv::Mat& a, const cv::Mat& b, const Combine& combine) {
    cv::Mat result = newPixels(a.size(), a.type());
    forEachRowBand(a, [&](cv::Range rows) { combine(a.rowRange(rows), b.rowRange(rows), result.rowRange(rows)); });
    return result;
}

template <bool Higher>
cv::Mat pointwiseExtremum(const cv::Mat& a, const cv::Mat& b) {
    // OpenCV's choice between NaN and a number depends on the instruction set.
    const auto pick = [](float p, float q) { return std::isnan(q) ? q : Higher ? std::max(p, q) : std::min(p, q); };
    if (a.depth() == CV_32F)
        return combineSamples<float, float>(a, b, CV_32F, pick);
    return combinedInBands(a, b, [](const cv::Mat& p, const cv::Mat& q, cv::Mat out) {
        Higher ? cv::max(p, q, out) : cv::min(p, q, out);
    });
}

} // namespace

cv::Mat intersectionOf(const cv::Mat& a, const cv::Mat& b) {
    return pointwiseExtremum<false>(a, b);
}

cv::Mat unionOf(const cv::Mat& a, const cv::Mat& b) {
    return pointwiseExtremum<true>(a, b);
}

cv::Mat symmetricDifference(const cv::Mat& a, const cv::Mat& b) {
    if (a.depth() <= CV_16U)
        return combinedInBands(a, b, cv::absdiff);
    if (a.depth() == CV_32F) {
        // A finite difference needs none of the care that NaN and infinities do.
        if (cv::Mat differences = combinedInBands(a, b, cv::absdiff); allFinite(differences))
            return differences;
    }
    return excess(unionOf(a, b), intersectionOf(a, b));
}

cv::Mat complemented(const cv::Mat& pixels) {
    cv::Mat result = newPixels(pixels.size(), pixels.type());
    if (pixels.depth() == CV_32F)
        pixels.convertTo(result, CV_32F, -1);
    else
        cv::bitwise_not(pixels, result);
    return result;
}

} // namespace gyxel::morphology

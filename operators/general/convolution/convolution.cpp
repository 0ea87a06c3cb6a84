#include "operators/general/convolution/convolution.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "operators/common/samples.h"

#include <opencv2/imgproc.hpp>

#include <cfloat>
#include <cmath>

namespace gyxel::general {

cv::Mat parseKernel(const std::string& text) {
    std::vector<double> weights;
    int rows = 0;
    std::size_t width = 0;
    for (const std::string& row : splitText(text, '/')) {
        for (const std::string& cell : splitText(row, ' ')) {
            const auto weight = parseReal(cell);
            if (!cell.empty() && (!weight || std::abs(*weight) > FLT_MAX))
                throw UsageError("'" + cell + "' in cells is not a number; write rows such as 1 2 1/2 4 2/1 2 1");
            if (weight)
                weights.push_back(*weight);
        }
        width = rows++ == 0 ? weights.size() : width;
        if (width == 0 || weights.size() != width * rows)
            throw UsageError("the rows of cells are empty or differ in length; write rows such as 1 2 1/2 4 2/1 2 1");
    }
    return cv::Mat(weights, true).reshape(1, rows);
}

cv::Mat convolve(const cv::Mat& pixels, const cv::Mat& kernel, bool normalize) {
    cv::Mat weights;
    cv::flip(atDepth(kernel, CV_64F), weights, -1);
    constexpr int widest = 1025;
    if (weights.cols > widest || weights.rows > widest || !cv::checkRange(weights))
        throw Error("the kernel holds NaN or is wider than 1025 pixels; run replace_nan or crop on it first");
    // Large kernels go through the Fourier transform, where one NaN would spoil a whole tile.
    constexpr std::size_t mostDirect = 49;
    if (weights.total() > mostDirect)
        requireFinite(pixels);
    const double sum = cv::sum(weights)[0];
    if (normalize && std::abs(sum) > 1e-6 * cv::norm(weights, cv::NORM_L1))
        weights /= sum;
    const cv::Mat samples = isolated(atDepth(pixels, CV_64F));
    cv::Mat sums = newPixels(samples.size(), samples.type());
    cv::filter2D(samples, sums, -1, weights, {(weights.cols - 1) / 2, (weights.rows - 1) / 2}, 0, cv::BORDER_REFLECT);
    if (const ValueRange range = finiteRange(sums); std::max(range.most, -range.least) > FLT_MAX)
        throw Error("the result is too large for float32; scale the kernel down");
    return atDepth(sums, CV_32F);
}

} // namespace gyxel::general

#include "tests/reference/morphology.h"

#include "core/values/pixels.h"

#include <opencv2/imgproc.hpp>

#include <cmath>
#include <limits>

namespace gyxel::reference {
namespace {

/// With `sign` −1, this is the dilation.
cv::Mat signedErosion(const cv::Mat& pixels, const cv::Mat& element, Border border, int sign) {
    std::vector<cv::Point> cells;
    cv::findNonZero(element, cells);
    cv::Mat_<double> values;
    pixels.convertTo(values, CV_64F);
    cv::Mat_<double> result(pixels.size());
    const cv::Rect frame({}, pixels.size());
    const cv::Point origin(element.cols / 2, element.rows / 2);
    const double beyond = pixels.depth() == CV_32F ? std::numeric_limits<double>::infinity()
                                                   : std::numeric_limits<std::int32_t>::max() + (sign < 0 ? 1.0 : 0.0);
    for (int y = 0; y < pixels.rows; ++y) {
        for (int x = 0; x < pixels.cols; ++x) {
            double least = beyond;
            for (const cv::Point cell : cells) {
                const cv::Point at = cv::Point(x, y) + sign * (cell - origin);
                if (frame.contains(at) && !std::isnan(values(at)))
                    least = std::min(least, sign * values(at));
                else if (!frame.contains(at) && border == Border::Background)
                    least = std::min(least, 0.0);
            }
            result(y, x) = std::isnan(values(y, x)) ? values(y, x) : sign * least;
        }
    }
    cv::Mat typed;
    result.convertTo(typed, pixels.type());
    return typed;
}

} // namespace

cv::Mat randomLevels(cv::Size size, int type, int levels, int seed) {
    cv::Mat draws(size, CV_32S);
    cv::RNG(seed + 1).fill(draws, cv::RNG::UNIFORM, 0, levels);
    const double range = type == CV_8U ? 255 : type == CV_16U ? 65535 : type == CV_32S ? 4e9 : 10;
    cv::Mat wide;
    draws.convertTo(wide, CV_64F, range / (levels - 1), type == CV_32S || type == CV_32F ? -range / 2 : 0);
    cv::Mat pixels;
    wide.convertTo(pixels, type);
    return pixels;
}

cv::Mat erosion(const cv::Mat& pixels, const cv::Mat& element, Border border) {
    return signedErosion(pixels, element, border, 1);
}

cv::Mat dilation(const cv::Mat& pixels, const cv::Mat& element, Border border) {
    return signedErosion(pixels, element, border, -1);
}

cv::Mat floodLabels(const cv::Mat& mask, Connectivity connectivity) {
    cv::Mat labels;
    nonZero(mask).convertTo(labels, CV_32S, -1);
    int count = 0;
    for (int y = 0; y < mask.rows; ++y) {
        for (int x = 0; x < mask.cols; ++x) {
            if (labels.at<int>(y, x) < 0)
                cv::floodFill(labels, {x, y}, ++count, nullptr, {}, {}, connectivity == Connectivity::Eight ? 8 : 4);
        }
    }
    return labels;
}

} // namespace gyxel::reference

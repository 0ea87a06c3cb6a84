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

cv::Mat matches(const cv::Mat& mask, const std::vector<cv::Point>& hits, const std::vector<cv::Point>& misses,
                Border border) {
    cv::Mat1b found(mask.size());
    for (auto pixel = found.begin(); pixel != found.end(); ++pixel) {
        const auto all = [&](const std::vector<cv::Point>& cells, bool object) {
            return std::ranges::all_of(cells, [&](cv::Point cell) {
                const cv::Point at = pixel.pos() + cell;
                if (!cv::Rect({}, mask.size()).contains(at))
                    return border == Border::Ignore || !object;
                return (mask.at<std::uint8_t>(at) != 0) == object;
            });
        };
        *pixel = all(hits, true) && all(misses, false) ? 255 : 0;
    }
    return found;
}

cv::Mat lingrandThinning(const cv::Mat& mask) {
    const std::array<cv::Point, 8> around{{{0, 1}, {1, 1}, {1, 0}, {1, -1}, {0, -1}, {-1, -1}, {-1, 0}, {-1, 1}}};
    cv::Mat1b current = mask.clone();
    for (int pass = 0, quietPasses = 0; quietPasses < 2; ++pass) {
        const cv::Mat1b before = current.clone();
        for (auto pixel = current.begin(); pixel != current.end(); ++pixel) {
            std::array<bool, 8> v{};
            std::ranges::transform(around, v.begin(), [&](cv::Point move) {
                return !cv::Rect({}, mask.size()).contains(pixel.pos() + move) || before(pixel.pos() + move) == 0;
            });
            const auto neighbours = std::ranges::count(v, false);
            int transitions = 0;
            for (int i = 0; i < 8; ++i)
                transitions += !v[i] && v[(i + 1) % 8] ? 1 : 0;
            const bool exposed = pass % 2 == 0 ? (v[0] || v[2] || v[4]) && (v[2] || v[4] || v[6])
                                               : (v[0] || v[2] || v[6]) && (v[0] || v[4] || v[6]);
            if (neighbours >= 2 && neighbours <= 6 && transitions == 1 && exposed)
                *pixel = 0;
        }
        quietPasses = samePixels(before, current) ? quietPasses + 1 : 0;
    }
    return current;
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

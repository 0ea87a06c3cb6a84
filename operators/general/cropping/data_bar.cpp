#include "operators/general/cropping/data_bar.h"

#include "core/values/pixels.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <numeric>

namespace gyxel::general {

int rowsAboveDataBar(const cv::Mat& pixels) {
    constexpr int leastSide = 100;
    constexpr int runsInText = 24;
    constexpr int leastTextRows = 6;
    if (std::min(pixels.rows, pixels.cols) < leastSide)
        return pixels.rows;
    cv::Mat first;
    cv::extractChannel(pixels, first, 0);
    double least = 0;
    double greatest = 0;
    cv::minMaxIdx(first, &least, &greatest);
    // JPEG blurs white a little.
    const cv::Mat1b white(first >= greatest - (greatest - least) / 32);
    std::vector<int> counts(white.rows);
    std::vector<int> runs(white.rows);
    for (int y = 0; y < white.rows; ++y) {
        counts[y] = cv::countNonZero(white.row(y));
        for (int x = 0; x < white.cols; ++x)
            runs[y] += white(y, x) != 0 && (x == 0 || white(y, x - 1) == 0);
    }
    const int highest = white.rows * 4 / 5;
    const double usual = std::accumulate(counts.begin(), counts.begin() + highest, 0.0) / highest;
    const auto isMarked = [&](int y) { return counts[y] >= std::max(20 * usual, white.cols / 100.0); };
    int textRows = 0;
    int top = white.rows;
    // Upward through the bar, over gaps no higher than a line of its text.
    for (int y = white.rows - 1; y >= highest && top - y <= white.rows / 25; --y) {
        if (isMarked(y)) {
            top = y;
            textRows += runs[y] >= runsInText;
        }
    }
    return textRows >= leastTextRows ? top : white.rows;
}

} // namespace gyxel::general

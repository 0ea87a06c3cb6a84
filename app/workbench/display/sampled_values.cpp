#include "app/workbench/display/sampled_values.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

template <class T>
void sampleGrid(const cv::Mat& pixels, const cv::Mat& mask, int stride, std::vector<float>& values) {
    const int channels = pixels.channels();
    for (int y = 0, turn = 0; y < pixels.rows; y += stride, ++turn) {
        const T* row = pixels.ptr<T>(y);
        // Each row starts at another column, so that the grid does not fall in step with stripes.
        for (int x = turn % std::min(stride, pixels.cols); x < pixels.cols; x += stride) {
            const T* at = row + x * channels;
            const auto value = static_cast<float>(channels == 3 ? 0.299 * at[0] + 0.587 * at[1] + 0.114 * at[2]
                                                                : static_cast<double>(at[0]));
            if (std::isfinite(value) && (mask.empty() || mask.ptr(y)[x] != 0))
                values.push_back(value);
        }
    }
}

} // namespace

std::vector<float> sampledValues(const Image& image, std::optional<int> channel, int count, const PageMask& maskOf) {
    constexpr int mostPlanes = 24;
    const int channels = image.axes().channelCount();
    const int planes = image.pageCount() / channels;
    const int taken = std::min(planes, mostPlanes);
    std::vector<std::pair<cv::Mat, cv::Mat>> pagesAndMasks;
    double pixels = 0;
    for (int i = 0; i < taken; ++i) {
        const int first = static_cast<int>((i + 0.5) * planes / taken) * channels;
        for (int page = first + channel.value_or(0); page <= first + channel.value_or(channels - 1); ++page) {
            const cv::Mat mask = maskOf ? maskOf(page) : cv::Mat();
            pixels += mask.empty() ? image.size().area() : cv::countNonZero(mask);
            pagesAndMasks.emplace_back(image.pixels(page), mask);
        }
    }
    const int stride = std::max(cvCeil(std::sqrt(pixels / count)), 1);
    std::vector<float> values;
    for (const auto& each : pagesAndMasks)
        visitSamples(each.first, [&]<class T>(T) { sampleGrid<T>(each.first, each.second, stride, values); });
    return values;
}

std::optional<std::pair<double, double>> rangeWithoutTails(std::vector<float> values, double share) {
    if (values.empty())
        return std::nullopt;
    const auto left = static_cast<std::ptrdiff_t>(static_cast<double>(values.size()) * share);
    const auto at = [&](std::ptrdiff_t rank) {
        std::nth_element(values.begin(), values.begin() + rank, values.end());
        return double{values[rank]};
    };
    const std::pair range{at(left), at(std::ssize(values) - 1 - left)};
    return range.first < range.second ? std::optional(range) : std::nullopt;
}

} // namespace gyxel

#include "operators/general/outlines/overlay.h"

#include "operators/general/intensity/histogram.h"
#include "operators/general/outlines/outlines.h"
#include "operators/general/samples.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace gyxel {
namespace {

/// Light enough to show on black and vivid enough to show on white; successive numbers are far apart in hue.
cv::Vec3b colourOfNumber(int number) {
    const double hue = 6 * std::fmod(0.53 + std::abs(number - 1.0) / std::numbers::phi, 1.0);
    cv::Vec3b colour;
    for (int channel = 0; channel < 3; ++channel) {
        const double away = std::abs(std::remainder(hue - 2 * channel, 6));
        colour[channel] = cv::saturate_cast<std::uint8_t>(60 + 195 * std::clamp(2 - away, 0.0, 1.0));
    }
    return colour;
}

} // namespace

cv::Mat backdropOf(const Image& image) {
    cv::Mat bytes = image.pixels();
    if (bytes.depth() != CV_8U) {
        // A few hot pixels must not leave the rest black.
        const ValueCounts histogram(bytes, 65536);
        ValueRange range{histogram.least, histogram.quantile(0.999)};
        if (range.span() <= histogram.width)
            range = finiteRange(bytes);
        bytes = mapSamples(bytes, CV_8U, [&](double value) {
            return value > range.least ? 255 * std::min((value - range.least) / range.span(), 1.0) : 0;
        });
    }
    cv::Mat picture = newPixels(bytes.size(), CV_8UC3);
    if (bytes.channels() == 3) {
        bytes.copyTo(picture);
        return picture;
    }
    cv::cvtColor(bytes, picture, cv::COLOR_GRAY2RGB);
    if (const Palette& palette = image.palette(); !palette.empty()) {
        cv::Mat_<cv::Vec3b> table(1, 256);
        for (int value = 0; value < table.cols; ++value)
            table(value) = cv::Vec3b(palette[value * palette.size() / table.cols].data());
        cv::LUT(picture, table, picture);
    }
    return picture;
}

void paintObjects(cv::Mat& picture, const cv::Mat& objects, const OverlayStyle& style) {
    const cv::Mat_<int> labels = atDepth(objects, CV_32S);
    const cv::Mat outline = style.outline ? outlineMask(labels) : zeroPixels(labels.size(), CV_8U);
    const cv::Vec3b yellow(255, 210, 40);
    int last = 0;
    cv::Vec3d colour;
    for (int y = 0; y < labels.rows; ++y) {
        for (int x = 0; x < labels.cols; ++x) {
            if (labels(y, x) == 0)
                continue;
            if (std::exchange(last, labels(y, x)) != labels(y, x))
                colour = style.colour.value_or(objects.depth() == CV_8U ? yellow : colourOfNumber(last));
            const double cover = outline.at<std::uint8_t>(y, x) != 0 ? 1 : style.opacity;
            auto& pixel = picture.at<cv::Vec3b>(y, x);
            pixel = cv::Vec3d(pixel) * (1 - cover) + colour * cover;
        }
    }
}

void paintBranches(cv::Mat& picture, const Graph& graph, const OverlayStyle& style) {
    int number = 0;
    for (const Branch& branch : graph.branches) {
        std::vector<cv::Point> course;
        course.reserve(branch.vertices.size() + 1);
        for (const int vertex : branch.vertices)
            course.push_back(cv::Point2d(graph.vertices[vertex].x, graph.vertices[vertex].y));
        if (course.size() == 1)
            course.push_back(course.front());
        cv::polylines(picture, course, false, cv::Scalar(style.colour.value_or(colourOfNumber(++number))));
    }
}

} // namespace gyxel

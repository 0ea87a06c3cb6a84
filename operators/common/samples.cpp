#include "operators/common/samples.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <span>

namespace gyxel {
ValueRange nominalRange(SampleType type) {
    if (type == SampleType::Int32)
        return {INT32_MIN, INT32_MAX};
    return {0, type == SampleType::UInt8 ? 255.0 : type == SampleType::UInt16 ? 65535.0 : 1.0};
}

double sampleFor(const Image& image, double value) {
    if (image.kind() == Kind::Mask)
        return value != 0 ? 255 : 0;
    const bool whole = image.type() != SampleType::Float32;
    ValueRange range = whole ? nominalRange(image.type()) : ValueRange{-FLT_MAX, FLT_MAX};
    if (image.kind() == Kind::Labels || image.kind() == Kind::Distance)
        range.least = 0;
    if (value < range.least || value > range.most || (whole && value != std::floor(value)))
        throw Error("this image cannot hold the value " + formatNumber(value) + "; give a " + (whole ? "whole " : "") +
                    "number from " + formatNumber(range.least, 10) + " to " + formatNumber(range.most, 10) +
                    ", or convert it first");
    return value;
}

bool allFinite(const cv::Mat& pixels) {
    const auto holds = [&]<class T>(T) {
        for (int y = 0; y < pixels.rows; ++y) {
            const std::span row(pixels.ptr<T>(y), static_cast<std::size_t>(pixels.cols) * pixels.channels());
            if (!std::ranges::all_of(row, [](T value) { return std::isfinite(value); }))
                return false;
        }
        return true;
    };
    return pixels.depth() == CV_32F ? holds(float{}) : pixels.depth() != CV_64F || holds(double{});
}

void requireFinite(const cv::Mat& pixels) {
    if (!allFinite(pixels))
        throw Error("the image holds NaN or infinite values; run replace_nan on it first");
}

cv::Mat atDepth(const cv::Mat& pixels, int depth) {
    if (pixels.depth() == depth)
        return pixels;
    cv::Mat converted = newPixels(pixels.size(), CV_MAKETYPE(depth, pixels.channels()));
    pixels.convertTo(converted, depth);
    return converted;
}

cv::Mat asReals(const cv::Mat& pixels) {
    return atDepth(pixels, pixels.depth() == CV_32S || pixels.depth() == CV_64F ? CV_64F : CV_32F);
}

cv::Mat isolated(const cv::Mat& pixels) {
    if (pixels.isContinuous() && !pixels.isSubmatrix())
        return pixels;
    cv::Mat copy = newPixels(pixels.size(), pixels.type());
    pixels.copyTo(copy);
    return copy;
}

std::vector<cv::Mat> mapPages(const Image& image, const std::function<cv::Mat(const cv::Mat&)>& change) {
    std::vector<cv::Mat> pages;
    for (const cv::Mat& page : image.pages()) {
        const cv::Mat& changed = pages.emplace_back(change(page));
        checkImageSize(changed.cols, changed.rows, static_cast<std::int64_t>(changed.elemSize()), image.pageCount());
    }
    return pages;
}

cv::Mat mapChannels(const cv::Mat& pixels, const std::function<cv::Mat(const cv::Mat&)>& change) {
    if (pixels.channels() == 1)
        return change(pixels);
    std::vector<cv::Mat> channels;
    cv::split(pixels, channels);
    std::ranges::transform(channels, channels.begin(), change);
    cv::Mat merged = newPixels(pixels.size(), CV_MAKETYPE(channels.front().depth(), pixels.channels()));
    cv::merge(channels, merged);
    return merged;
}

void lookUpBytes(const cv::Mat& bytes, const cv::Mat& table, cv::Mat& result) {
    constexpr int samplesAtOnce = 1 << 22;
    const int rows = std::max(samplesAtOnce / (bytes.cols * bytes.channels()), 1);
    for (int y = 0; y < bytes.rows; y += rows) {
        const cv::Range band(y, std::min(y + rows, bytes.rows));
        cv::LUT(bytes.rowRange(band), table, result.rowRange(band));
    }
}

cv::Mat mapSamples(const cv::Mat& pixels, int depth, const std::function<double(double)>& change) {
    cv::Mat changed = newPixels(pixels.size(), CV_MAKETYPE(depth, pixels.channels()));
    const int width = pixels.cols * pixels.channels();
    const int tableSize = pixels.depth() == CV_8U ? 256 : pixels.depth() == CV_16U ? 65536 : 0;
    cv::Mat_<double> table(1, pixels.size().area() >= tableSize ? tableSize : 0);
    for (int value = 0; value < table.cols; ++value)
        table(value) = change(value);
    if (table.cols == 256) {
        lookUpBytes(pixels, atDepth(table, depth), changed);
        return changed;
    }
    cv::Mat_<double> row(1, width);
    for (int y = 0; y < pixels.rows; ++y) {
        pixels.row(y).reshape(1).convertTo(row, CV_64F);
        for (double& value : std::span(row[0], width))
            value = table.cols == 0 ? change(value) : table[0][static_cast<int>(value)];
        row.convertTo(changed.row(y).reshape(1), depth);
    }
    return changed;
}

Image withIntensities(const Image& source, const cv::Mat& pixels) {
    return withIntensities(source, std::vector{pixels});
}

Image withIntensities(const Image& source, std::vector<cv::Mat> pages) {
    const Kind kind = pages.front().channels() == 3 ? Kind::Colour : Kind::Grey;
    const auto count = static_cast<int>(pages.size());
    const Axes axes = count == source.pageCount() ? source.axes() : Axes::plain(count);
    if (kind == source.kind())
        return source.withPages(std::move(pages), axes);
    return Image(kind, std::move(pages)).withCalibration(source.calibration()).withAxes(axes);
}

cv::Mat luminance(const cv::Mat& pixels) {
    if (pixels.channels() == 1)
        return pixels;
    cv::Mat grey = newPixels(pixels.size(), pixels.depth());
    visitSamples(pixels, [&]<class T>(T) {
        for (int y = 0; y < pixels.rows; ++y) {
            const T* colour = pixels.ptr<T>(y);
            T* target = grey.ptr<T>(y);
            for (int x = 0; x < pixels.cols; ++x, colour += 3)
                target[x] = cv::saturate_cast<T>((299.0 * colour[0] + 587.0 * colour[1] + 114.0 * colour[2]) / 1000);
        }
    });
    return grey;
}

} // namespace gyxel

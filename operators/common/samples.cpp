#include "operators/common/samples.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/values/row_bands.h"
#include "operators/common/luminance_kernel.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <atomic>
#include <cfloat>
#include <cmath>
#include <span>

namespace gyxel {
namespace {

template <class T>
bool areFinite(std::span<const T> values) {
    // A count that the compiler knows becomes vector instructions.
    constexpr std::size_t block = 32;
    int strays = 0;
    for (; values.size() >= block; values = values.subspan(block)) {
        for (std::size_t i = 0; i < block; ++i)
            strays |= static_cast<int>(!(std::abs(values[i]) <= std::numeric_limits<T>::max()));
    }
    return strays == 0 && std::ranges::all_of(values, [](T value) { return std::isfinite(value); });
}

/// `table` has 65536 entries of the depth of `result`, and `Entry` is as large as one.
template <class Entry>
void lookUpWords(const cv::Mat& words, const cv::Mat& table, cv::Mat& result) {
    const std::size_t width = static_cast<std::size_t>(words.cols) * words.channels();
    forEachRowBand(words, [&](cv::Range rows) {
        for (int y = rows.start; y < rows.end; ++y)
            std::ranges::transform(std::span(words.ptr<std::uint16_t>(y), width), result.ptr<Entry>(y),
                                   [entries = table.ptr<Entry>()](std::uint16_t word) { return entries[word]; });
    });
}

} // namespace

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
    if (pixels.depth() != CV_32F && pixels.depth() != CV_64F)
        return true;
    const std::size_t width = static_cast<std::size_t>(pixels.cols) * pixels.channels();
    std::atomic<bool> holds = true;
    forEachRowBand(pixels, [&](cv::Range rows) {
        for (int y = rows.start; y < rows.end && holds; ++y) {
            if (!(pixels.depth() == CV_32F ? areFinite(std::span(pixels.ptr<float>(y), width))
                                           : areFinite(std::span(pixels.ptr<double>(y), width))))
                holds = false;
        }
    });
    return holds;
}

void requireFinite(const cv::Mat& pixels) {
    if (!allFinite(pixels))
        throw Error("the image holds NaN or infinite values; run replace_nan on it first");
}

cv::Mat atDepth(const cv::Mat& pixels, int depth) {
    if (pixels.depth() == depth)
        return pixels;
    cv::Mat converted = newPixels(pixels.size(), CV_MAKETYPE(depth, pixels.channels()));
    forEachRowBand(converted,
                   [&](cv::Range rows) { pixels.rowRange(rows).convertTo(converted.rowRange(rows), depth); });
    return converted;
}

cv::Mat asReals(const cv::Mat& pixels) {
    return atDepth(pixels, pixels.depth() == CV_32S || pixels.depth() == CV_64F ? CV_64F : CV_32F);
}

cv::Mat isolated(const cv::Mat& pixels) {
    if (pixels.isContinuous() && !pixels.isSubmatrix())
        return pixels;
    cv::Mat copy = newPixels(pixels.size(), pixels.type());
    forEachRowBand(copy, [&](cv::Range rows) { pixels.rowRange(rows).copyTo(copy.rowRange(rows)); });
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
    if (table.cols > 0) {
        const std::size_t bytes = changed.elemSize1();
        const auto lookUp = bytes == 1   ? lookUpWords<std::uint8_t>
                            : bytes == 2 ? lookUpWords<std::uint16_t>
                            : bytes == 4 ? lookUpWords<std::uint32_t>
                                         : lookUpWords<std::uint64_t>;
        lookUp(pixels, atDepth(table, depth), changed);
        return changed;
    }
    forEachRowBand(pixels, [&](cv::Range rows) {
        cv::Mat_<double> row(1, width);
        for (int y = rows.start; y < rows.end; ++y) {
            pixels.row(y).reshape(1).convertTo(row, CV_64F);
            for (double& value : std::span(row[0], width))
                value = change(value);
            row.convertTo(changed.row(y).reshape(1), depth);
        }
    });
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
        forEachRowBand(pixels, [&, width = pixels.cols](cv::Range rows) {
            for (int y = rows.start; y < rows.end; ++y) {
                const int done = writeLuminances(pixels, y, grey);
                const T* colour = pixels.ptr<T>(y) + 3 * done;
                T* target = grey.ptr<T>(y);
                for (int x = done; x < width; ++x, colour += 3)
                    target[x] =
                        cv::saturate_cast<T>((299.0 * colour[0] + 587.0 * colour[1] + 114.0 * colour[2]) / 1000);
            }
        });
    });
    return grey;
}

} // namespace gyxel

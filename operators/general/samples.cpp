#include "operators/general/samples.h"

#include "core/base/error.h"
#include "core/base/limits.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cmath>
#include <span>

namespace gyxel {

ValueRange finiteRange(const cv::Mat& pixels) {
    const cv::Mat samples = pixels.reshape(1);
    ValueRange range;
    if (samples.depth() < CV_32F) {
        cv::minMaxLoc(samples, &range.least, &range.most);
        return range;
    }
    range = {HUGE_VAL, -HUGE_VAL};
    const bool wide = samples.depth() == CV_64F;
    for (int y = 0; y < samples.rows; ++y) {
        for (int x = 0; x < samples.cols; ++x) {
            if (const double value = wide ? samples.ptr<double>(y)[x] : samples.ptr<float>(y)[x]; std::isfinite(value))
                range = {std::min(range.least, value), std::max(range.most, value)};
        }
    }
    return range.span() >= 0 ? range : ValueRange{};
}

ValueRange finiteRange(const Image& image) {
    ValueRange all = finiteRange(image.pixels());
    for (int page = 1; page < image.pageCount(); ++page) {
        const ValueRange range = finiteRange(image.pixels(page));
        all = {std::min(all.least, range.least), std::max(all.most, range.most)};
    }
    return all;
}

ValueRange nominalRange(SampleType type) {
    if (type == SampleType::Int32)
        return {INT32_MIN, INT32_MAX};
    return {0, type == SampleType::UInt8 ? 255.0 : type == SampleType::UInt16 ? 65535.0 : 1.0};
}

bool isTwoValued(const Image& image) {
    if (image.kind() != Kind::Grey)
        return image.kind() == Kind::Mask;
    const double object = finiteRange(image).most;
    return visitSamples(image.pixels(), [&]<class T>(T) {
        for (const cv::Mat& page : image.pages()) {
            for (int y = 0; y < page.rows; ++y) {
                if (std::any_of(page.ptr<T>(y), page.ptr<T>(y) + page.cols, [=](T v) { return v != 0 && v != object; }))
                    return false;
            }
        }
        return true;
    });
}

void requireFinite(const cv::Mat& pixels) {
    if (!cv::checkRange(pixels))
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

cv::Mat mapSamples(const cv::Mat& pixels, int depth, const std::function<double(double)>& change) {
    cv::Mat changed = newPixels(pixels.size(), CV_MAKETYPE(depth, pixels.channels()));
    const int width = pixels.cols * pixels.channels();
    std::vector<double> table(pixels.depth() == CV_8U ? 256 : pixels.depth() == CV_16U ? 65536 : 0);
    if (table.size() > pixels.total())
        table.clear();
    for (std::size_t value = 0; value < table.size(); ++value)
        table[value] = change(static_cast<double>(value));
    cv::Mat_<double> row(1, width);
    for (int y = 0; y < pixels.rows; ++y) {
        pixels.row(y).reshape(1).convertTo(row, CV_64F);
        for (double& value : std::span(row[0], width))
            value = table.empty() ? change(value) : table[static_cast<std::size_t>(value)];
        row.convertTo(changed.row(y).reshape(1), depth);
    }
    return changed;
}

Image intensityImage(const cv::Mat& pixels) {
    return pixels.channels() == 3 ? Image::colour(pixels) : Image::grey(pixels);
}

Image withIntensities(const Image& source, const cv::Mat& pixels) {
    return withIntensities(source, std::vector{pixels});
}

Image withIntensities(const Image& source, std::vector<cv::Mat> pages) {
    const Kind kind = pages.front().channels() == 3 ? Kind::Colour : Kind::Grey;
    if (kind == source.kind())
        return source.withPages(std::move(pages));
    const bool samePages = std::ssize(pages) == source.pageCount();
    return Image(kind, std::move(pages))
        .withCalibration(source.calibration())
        .withChannels(samePages ? source.channels() : std::vector<std::string>());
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

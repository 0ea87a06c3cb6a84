#include "operators/general/samples.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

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

ValueRange nominalRange(SampleType type) {
    if (type == SampleType::Int32)
        return {INT32_MIN, INT32_MAX};
    return {0, type == SampleType::UInt8 ? 255.0 : type == SampleType::UInt16 ? 65535.0 : 1.0};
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

Image intensityImage(const cv::Mat& pixels) {
    return pixels.channels() == 3 ? Image::colour(pixels) : Image::grey(pixels);
}

Image withIntensities(const Image& source, const cv::Mat& pixels) {
    const bool keepsPalette = source.kind() == Kind::Grey && pixels.channels() == 1;
    return intensityImage(pixels).withPalette(keepsPalette ? source.palette() : Palette());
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

#include "operators/common/padded_grid.h"

#include "core/values/pixels.h"

#include <opencv2/core.hpp>

#include <cstring>

namespace gyxel {
namespace {

void copyInOrder(const cv::Mat& from, cv::Mat to, Order order) {
    if (order == Order::Inverted)
        cv::bitwise_not(from, to);
    else
        from.copyTo(to);
}

} // namespace

PaddedGrid::PaddedGrid(cv::Size size, int margin)
    : size_(size), margin_(margin), stride_(size.width + 2 * margin),
      neighbours_{-stride_, -1, 1, stride_, -stride_ - 1, -stride_ + 1, stride_ - 1, stride_ + 1} {}

cv::Mat PaddedGrid::filled(int type, double value) const {
    // The array is used as a flat buffer. This shape keeps it within the limit on sides.
    const int length = count() + slack;
    const int columns = std::min(length, 4096);
    cv::Mat array = newPixels({columns, length / columns + 1}, type);
    array = cv::Scalar(value);
    return array;
}

cv::Mat PaddedGrid::inside(const cv::Mat& array) const {
    return {size_, array.type(), array.data + index(0, 0) * array.elemSize(), stride_ * array.elemSize()};
}

cv::Mat PaddedGrid::wrap(const cv::Mat& pixels, double outside, Order order) const {
    CV_Assert(pixels.size() == size_ && pixels.channels() == 1);
    cv::Mat array = filled(pixels.type(), outside);
    copyInOrder(pixels, inside(array), order);
    return array;
}

cv::Mat PaddedGrid::unwrap(const cv::Mat& array, Order order) const {
    cv::Mat pixels = newPixels(size_, array.type());
    copyInOrder(inside(array), pixels, order);
    return pixels;
}

cv::Mat PaddedGrid::unwrapInPlace(cv::Mat& array) const {
    const cv::Mat rows = inside(array);
    const std::size_t rowBytes = size_.width * array.elemSize();
    for (int y = 0; y < size_.height; ++y)
        std::memmove(array.data + y * rowBytes, rows.ptr(y), rowBytes);
    return array.reshape(1, 1).colRange(0, size_.area()).reshape(1, size_.height);
}

} // namespace gyxel

#include "operators/geodesy/same_kind.h"

#include <opencv2/core.hpp>

namespace gyxel {

Image sameKind(const Image& image, const cv::Mat& pixels) {
    return image.kind() == Kind::Distance ? Image::grey(pixels) : image.withPixels(pixels);
}

Image filterChannels(const Image& image, const std::function<cv::Mat(const cv::Mat&)>& filter) {
    if (image.kind() != Kind::Colour)
        return sameKind(image, filter(image.pixels()));
    std::vector<cv::Mat> channels;
    cv::split(image.pixels(), channels);
    for (cv::Mat& channel : channels)
        channel = filter(channel);
    cv::Mat merged = newPixels(image.size(), CV_MAKETYPE(channels.front().depth(), 3));
    cv::merge(channels, merged);
    return sameKind(image, merged);
}

} // namespace gyxel

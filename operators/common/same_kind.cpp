#include "operators/common/same_kind.h"

#include "core/base/error.h"
#include "core/operator/port.h"
#include "operators/common/levels.h"
#include "operators/common/samples.h"

#include <opencv2/core.hpp>

namespace gyxel {
namespace {

Image maskAsExtremes(const Image& mask, const Image& other) {
    const cv::Mat samples = other.pixels().reshape(1);
    double low = 0;
    double high = highestLevel(samples);
    if (samples.depth() == CV_32S || samples.depth() == CV_32F)
        cv::minMaxLoc(toLevels(samples, 0), &low, &high);
    if (samples.depth() == CV_32F) {
        low = floatOf(static_cast<std::int32_t>(low));
        high = floatOf(static_cast<std::int32_t>(high));
    }
    cv::Mat pixels = newPixels(mask.size(), other.pixels().type());
    pixels = cv::Scalar::all(std::min(low, 0.0));
    pixels.setTo(cv::Scalar::all(high), mask.pixels());
    return sameKind(other, pixels);
}

} // namespace

cv::Mat widened(const cv::Mat& pixels, int depth) {
    if (pixels.depth() == depth)
        return pixels;
    constexpr double lastExactInteger = 1 << 24;
    double low = 0;
    double high = 0;
    cv::minMaxLoc(pixels.reshape(1), &low, &high);
    if (std::max(-low, high) > lastExactInteger)
        throw Error(
            "one input is float32, and another holds integers too large for that type; convert them to one type first");
    return atDepth(pixels, depth);
}

std::optional<Image> asMask(const Image& image) {
    if (!servesAsMask(image))
        return std::nullopt;
    return std::get<Image>(*conform(share(image), ports::mask("image")));
}

bool isTwoValued(const Image& image) {
    return image.kind() == Kind::Mask || (image.kind() == Kind::Grey && servesAsMask(image));
}

Image sameKind(const Image& image, const cv::Mat& pixels) {
    return image.kind() == Kind::Distance ? Image::grey(pixels) : image.withPixels(pixels);
}

Image filterChannels(const Image& image, const std::function<cv::Mat(const cv::Mat&)>& filter) {
    return sameKind(image, mapChannels(image.pixels(), filter));
}

ImagePair makeComparable(const Image& first, const Image& second) {
    if (first.kind() == second.kind() && first.type() == second.type())
        return {first, second};
    if (first.kind() == Kind::Mask)
        return {maskAsExtremes(first, second), second};
    if (second.kind() == Kind::Mask)
        return {first, maskAsExtremes(second, first)};
    if ((first.kind() == Kind::Colour) != (second.kind() == Kind::Colour))
        throw Error("one input is in colour and the other is not; run to_grey on it first");
    const int depth = std::max(first.pixels().depth(), second.pixels().depth());
    const Kind kind = first.kind() == Kind::Colour ? Kind::Colour : Kind::Grey;
    return {Image(kind, {widened(first.pixels(), depth)}), Image(kind, {widened(second.pixels(), depth)})};
}

Image combineChannels(const ImagePair& pair, const std::function<cv::Mat(const cv::Mat&, const cv::Mat&)>& combine) {
    int next = 0;
    return filterChannels(pair.first, [&](const cv::Mat& channel) {
        if (pair.second.kind() != Kind::Colour)
            return combine(channel, pair.second.pixels());
        cv::Mat other;
        cv::extractChannel(pair.second.pixels(), other, next++);
        return combine(channel, other);
    });
}

} // namespace gyxel

#pragma once

#include "core/files/bytes/byte_view.h"
#include "core/files/reader/image_format.h"

#include <algorithm>

// For tests that build files from the description of their format.

namespace gyxel::test {

template <class T>
std::string bytesOf(T value, ByteOrder order = ByteOrder::Little) {
    auto bytes = std::bit_cast<std::array<char, sizeof(T)>>(value);
    if ((order == ByteOrder::Big) != (std::endian::native == std::endian::big))
        std::ranges::reverse(bytes);
    return {bytes.begin(), bytes.end()};
}

/// The numbers one after another, each in its own type, little-endian.
template <class... T>
std::string fields(T... values) {
    return (bytesOf(values) + ...);
}

std::string padded(std::string text, std::size_t size);
std::string patched(std::string file, std::size_t offset, std::string_view bytes);
/// With the first `from` replaced, which must be there.
std::string replaced(std::string text, std::string_view from, std::string_view to);
std::string utf16Bytes(std::string_view text, ByteOrder order = ByteOrder::Little);

/// Over the whole range of a type of whole numbers, or from -100 to 100.
cv::Mat noisePixels(cv::Size size, int type, int seed);
std::string sampleBytes(const cv::Mat& pixels, ByteOrder order = ByteOrder::Little);
/// Red and blue change places.
cv::Mat reversedColours(const cv::Mat& pixels);

/// Keeps the bytes as a seed of the fuzzer. Throws `Error`, also if no format recognises them.
std::unique_ptr<ImageReader> opened(const std::string& bytes);
/// Empty if that series and level holds these pages, and a box of it the same box of them.
std::string pageDifference(ImageReader& reader, const std::vector<cv::Mat>& pages, ImagePart part = {});
/// Cuts the file short and changes its bytes, at seeded places, under a small memory budget. Empty if each copy is
/// read or refused with a proper message, and no copy that is cut before `needed` bytes is read.
std::string faultUnderDamage(const std::string& bytes, std::size_t needed, int changes = 1500);

} // namespace gyxel::test

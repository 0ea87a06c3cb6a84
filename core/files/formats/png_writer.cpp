#include "core/files/formats/png.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/files/deflate.h"

#include <libdeflate.h>
#include <opencv2/core.hpp>

#include <bit>
#include <cmath>

// Written without libpng, whose zlib compresses at a third of libdeflate's speed.

namespace gyxel {
namespace {

std::string bigEndian(std::size_t value) {
    return {static_cast<char>(value >> 24), static_cast<char>(value >> 16), static_cast<char>(value >> 8),
            static_cast<char>(value)};
}

void appendChunk(std::string& file, std::string_view type, std::string_view data) {
    file += bigEndian(data.size());
    const std::size_t start = file.size();
    file.append(type).append(data);
    file += bigEndian(libdeflate_crc32(0, file.data() + start, file.size() - start));
}

cv::Mat samplesForPng(const Image& image) {
    if (image.pageCount() > 1)
        throw Error("PNG holds one page, and this image has " + std::to_string(image.pageCount()) +
                    "; save it as TIFF (.tif), or pick one with the page operator");
    const cv::Mat& pixels = image.pixels();
    if (pixels.depth() <= CV_16U)
        return pixels;
    visitSamples(pixels, [&]<class T>(T) {
        for (int y = 0; y < pixels.rows; ++y) {
            for (int x = 0; x < pixels.cols * pixels.channels(); ++x) {
                const double value = pixels.ptr<T>(y)[x];
                if (!(value >= 0 && value <= UINT16_MAX && value == std::floor(value)))
                    throw Error("PNG holds whole numbers from 0 to 65535, and this image holds " +
                                formatNumber(value, 10) + "; save it as TIFF (.tif)");
            }
        }
    });
    cv::Mat narrow;
    pixels.convertTo(narrow, CV_16U);
    return narrow;
}

/// Each row behind its filter's number, as its difference from the row above, with the high byte of a sample first.
cv::Mat filteredRows(const cv::Mat& samples) {
    constexpr std::uint8_t filterUp = 2;
    const int rowBytes = samples.cols * static_cast<int>(samples.elemSize());
    cv::Mat rows(samples.rows, rowBytes + 1, CV_8U);
    const std::vector<std::uint8_t> blank(rowBytes);
    const int swap = samples.depth() == CV_16U && std::endian::native == std::endian::little ? 1 : 0;
    for (int y = 0; y < samples.rows; ++y) {
        const std::uint8_t* above = y > 0 ? samples.ptr(y - 1) : blank.data();
        const std::uint8_t* row = samples.ptr(y);
        std::uint8_t* target = rows.ptr(y);
        *target++ = filterUp;
        for (int i = 0; i < rowBytes; ++i)
            target[i ^ swap] = static_cast<std::uint8_t>(row[i] - above[i]);
    }
    return rows;
}

} // namespace

std::string encodePng(const Image& image) {
    const cv::Mat samples = samplesForPng(image);
    std::string file = "\x89PNG\r\n\x1A\n";
    const char bits = samples.depth() == CV_16U ? 16 : 8;
    const char colourType = samples.channels() == 3 ? 2 : 0;
    appendChunk(file, "IHDR",
                bigEndian(samples.cols) + bigEndian(samples.rows) + std::string{bits, colourType, 0, 0, 0});
    appendChunk(file, "tEXt", std::string("Gyxel") + '\0' + annotate(image));
    const cv::Mat rows = filteredRows(samples);
    const std::string stream = deflateBytes({rows.ptr<char>(), rows.total()});
    constexpr std::size_t chunkBytes = std::size_t{1} << 20;
    file.reserve(file.size() + stream.size() + (stream.size() / chunkBytes + 2) * 12);
    for (std::size_t at = 0; at < stream.size(); at += chunkBytes)
        appendChunk(file, "IDAT", std::string_view(stream).substr(at, chunkBytes));
    appendChunk(file, "IEND", "");
    return file;
}

} // namespace gyxel

#include "core/files/formats/png_writer.h"

#include "core/base/parallel.h"
#include "core/base/progress.h"
#include "core/base/text.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/tags/annotation.h"

#include <libdeflate.h>
#include <opencv2/core.hpp>
#include <zlib.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <ostream>

// Written without libpng, which compresses on one thread only.

namespace gyxel {
namespace {

std::string bigEndian(std::size_t value) {
    return numberBytes(value, 4, ByteOrder::Big);
}

void writeChunk(std::ostream& file, std::string_view type, const std::string& data) {
    const std::string chunk = std::string(type) + data;
    file << bigEndian(data.size()) << chunk << bigEndian(libdeflate_crc32(0, chunk.data(), chunk.size()));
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

/// Writes the difference of `row` from the row above, with the high byte of a sample first.
void subtractRows(const std::uint8_t* row, const std::uint8_t* above, std::size_t size, bool wide,
                  std::uint8_t* target) {
    // Compilers turn a loop of fixed length into vector instructions.
    std::array<std::uint8_t, 32> block{};
    std::size_t done = 0;
    for (; done + block.size() <= size; done += block.size()) {
        for (std::size_t i = 0; i < block.size(); ++i)
            block[i] = static_cast<std::uint8_t>(row[done + i] - above[done + i]);
        std::ranges::copy(block, target + done);
    }
    for (; done < size; ++done)
        target[done] = static_cast<std::uint8_t>(row[done] - above[done]);
    for (std::size_t i = 0; wide && std::endian::native == std::endian::little && i < size; i += 2)
        std::swap(target[i], target[i + 1]);
}

/// Some rows as deflate blocks that end on a whole byte, so that bands can be joined into one stream.
struct PngBand {
    std::string blocks;
    std::uint32_t checksum = 0;
    std::size_t plainSize = 0;
};

PngBand compressRows(const cv::Mat& samples, int begin, int end) {
    constexpr std::uint8_t filterUp = 2;
    const std::size_t rowBytes = samples.cols * samples.elemSize();
    const std::vector<std::uint8_t> blank(rowBytes);
    std::vector<std::uint8_t> rows((rowBytes + 1) * (end - begin), filterUp);
    for (int y = begin; y < end; ++y)
        subtractRows(samples.ptr(y), y > 0 ? samples.ptr(y - 1) : blank.data(), rowBytes, samples.depth() == CV_16U,
                     &rows[(y - begin) * (rowBytes + 1) + 1]);

    PngBand band{std::string(2 * rows.size() + 64, '\0'), libdeflate_adler32(1, rows.data(), rows.size()), rows.size()};
    z_stream stream{.next_in = rows.data(),
                    .avail_in = static_cast<uInt>(rows.size()),
                    .next_out = reinterpret_cast<Bytef*>(band.blocks.data()),
                    .avail_out = static_cast<uInt>(band.blocks.size())};
    constexpr int memoryLevel = 8;
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, memoryLevel, Z_RLE) != Z_OK)
        throw std::bad_alloc();
    deflate(&stream, end == samples.rows ? Z_FINISH : Z_SYNC_FLUSH);
    deflateEnd(&stream);
    band.blocks.resize(stream.total_out);
    band.blocks.shrink_to_fit();
    return band;
}

void writePixels(std::ostream& file, const cv::Mat& samples) {
    constexpr std::size_t bandBytes = std::size_t{1} << 17;
    const int rows = std::max(static_cast<int>(bandBytes / (samples.cols * samples.elemSize())), 1);
    std::vector<PngBand> bands((samples.rows + rows - 1) / rows);
    Progress uncancelled;
    forEachBand(static_cast<int>(bands.size()), 1, uncancelled, [&](int begin, int end) {
        for (int i = begin; i < end; ++i)
            bands[i] = compressRows(samples, i * rows, std::min((i + 1) * rows, samples.rows));
    });
    uLong checksum = 1;
    for (const PngBand& band : bands)
        checksum = adler32_combine(checksum, band.checksum, static_cast<z_off_t>(band.plainSize));
    constexpr std::string_view zlibHeader = "\x78\x01";
    bands.front().blocks.insert(0, zlibHeader);
    bands.back().blocks += bigEndian(checksum);
    for (const PngBand& band : bands)
        writeChunk(file, "IDAT", band.blocks);
}

} // namespace

void writePng(const Image& image, std::ostream& file) {
    const cv::Mat samples = samplesForPng(image);
    file << "\x89PNG\r\n\x1A\n";
    const char bits = samples.depth() == CV_16U ? 16 : 8;
    const char colourType = samples.channels() == 3 ? 2 : 0;
    writeChunk(file, "IHDR",
               bigEndian(samples.cols) + bigEndian(samples.rows) + std::string{bits, colourType, 0, 0, 0});
    writeChunk(file, "tEXt", std::string("Gyxel") + '\0' + annotate(image));
    writePixels(file, samples);
    writeChunk(file, "IEND", "");
}

} // namespace gyxel

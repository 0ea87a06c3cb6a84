#include "core/files/tiff/tiff_samples.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/base/progress.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/bytes/deflate.h"
#include "core/files/bytes/inflater.h"
#include "core/files/reader/pixel_rules.h"
#include "core/values/pixels.h"

#include <opencv2/core.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <memory>

namespace gyxel {
namespace {

int blocksAlong(int length, int block) {
    return (length + block - 1) / block;
}

template <class T>
T loadSample(const std::uint8_t* row, std::size_t index) {
    T value;
    std::memcpy(&value, row + index * sizeof(T), sizeof(T));
    return value;
}

/// libtiff gives samples of 16, 24, 32 and 64 bits in the machine's byte order, and others as a stream of bits.
std::uint64_t storedBits(const std::uint8_t* row, std::size_t index, int bits) {
    if (bits == 16)
        return loadSample<std::uint16_t>(row, index);
    if (bits == 32)
        return loadSample<std::uint32_t>(row, index);
    if (bits == 64)
        return loadSample<std::uint64_t>(row, index);
    if (bits == 24 && std::endian::native == std::endian::little)
        return row[3 * index] | row[3 * index + 1] << 8 | row[3 * index + 2] << 16;
    std::uint64_t value = 0;
    for (std::size_t bit = index * bits; bit < (index + 1) * bits; ++bit)
        value = value << 1 | (row[bit / 8] >> (7 - bit % 8) & 1);
    return value;
}

/// Floats of 16 bits have 5 of exponent, and those of 24 have 7.
double shortFloat(std::uint64_t stored, int bits) {
    const int fractionBits = bits == 16 ? 10 : 16;
    const int highest = bits == 16 ? 31 : 127;
    const int exponent = static_cast<int>(stored >> fractionBits) & highest;
    const double fraction = std::ldexp(static_cast<double>(stored & ((1U << fractionBits) - 1)), -fractionBits);
    const double special = fraction == 0 ? HUGE_VAL : std::nan("");
    const double size = exponent == highest
                            ? special
                            : std::ldexp(fraction + (exponent > 0 ? 1 : 0), std::max(exponent, 1) - highest / 2);
    return stored >> (bits - 1) ? -size : size;
}

double storedValue(std::uint64_t stored, const TiffLayout& layout) {
    const int spare = 64 - layout.bits;
    if (layout.format == SAMPLEFORMAT_INT)
        return static_cast<double>(static_cast<std::int64_t>(stored << spare) >> spare);
    if (layout.format != SAMPLEFORMAT_IEEEFP)
        return static_cast<double>(stored);
    return layout.bits == 64 ? std::bit_cast<double>(stored) : shortFloat(stored, layout.bits);
}

/// Fills `target`, one row of one channel, with the samples from index `first` on.
void unpackRow(const std::uint8_t* row, std::size_t first, const TiffLayout& layout, cv::Mat target) {
    if (layout.isNative()) {
        std::memcpy(target.data, row + first * target.elemSize(), target.cols * target.elemSize());
    } else if (layout.bits == 1 && target.depth() == CV_8U) {
        std::uint8_t* bit = target.data;
        for (std::size_t x = first, end = first + target.cols; x < end; ++x)
            *bit++ = row[x / 8] >> (7 - x % 8) & 1;
    } else {
        std::vector<double> values(target.cols);
        for (std::size_t x = 0; x < values.size(); ++x)
            values[x] = storedValue(storedBits(row, first + x, layout.bits), layout);
        cv::Mat(1, target.cols, CV_64F, values.data()).convertTo(target, target.depth());
    }
}

/// The columns and rows of the strips or tiles that meet `box`.
cv::Rect blocksMeeting(cv::Rect box, cv::Size block) {
    return {cv::Point(box.x / block.width, box.y / block.height),
            cv::Point(blocksAlong(box.br().x, block.width), blocksAlong(box.br().y, block.height))};
}

/// The first `bytes` of a zlib stream that must end with the right checksum. Some programs fill up the last strip, so
/// it may hold more. The limit keeps blocks that share one huge stream from taking very long.
std::string startOfStream(std::string_view stream, std::size_t bytes, const TiffLayout& layout) {
    const std::int64_t blockBytes =
        std::int64_t{layout.block.area()} * (layout.planar ? 1 : layout.samples) * layout.bits / 8;
    Inflater inflater(stream);
    std::string start(bytes, '\0');
    start.resize(inflater.readSome(start.data(), bytes));
    std::array<char, 1 << 16> discarded;
    for (std::int64_t done = 0; done <= 64 * blockBytes; done += std::ssize(discarded)) {
        if (inflater.readSome(discarded.data(), discarded.size()) < discarded.size())
            break;
    }
    if (start.size() < bytes || !inflater.isComplete())
        refuseDamaged("its compressed pixels cannot be unpacked");
    return start;
}

bool hasMachineOrder(const TiffHandle& tiff, const TiffLayout& layout) {
    return tiff.field<std::uint16_t>(TIFFTAG_FILLORDER, FILLORDER_MSB2LSB) == FILLORDER_MSB2LSB &&
           (layout.bits <= 8 || !TIFFIsByteSwapped(tiff.get()));
}

/// Undoes the horizontal predictor, which stores each sample as its difference from the pixel before.
template <class T>
void addUpRows(void* block, tmsize_t bytes, const TiffLayout& layout) {
    const std::ptrdiff_t samples = layout.planar ? 1 : layout.samples;
    const std::ptrdiff_t length = layout.block.width * samples;
    for (T *row = static_cast<T*>(block), *end = row + bytes / sizeof(T); row < end; row += length) {
        for (std::ptrdiff_t first = 0; first < samples; ++first) {
            T sum = 0;
            for (std::ptrdiff_t i = first; i < length; i += samples)
                row[i] = sum = static_cast<T>(sum + row[i]);
        }
    }
}

/// Finishes the work on an inflated block, or returns false to leave that to libtiff.
bool finishInflated(const TiffHandle& tiff, const TiffLayout& layout, void* block, tmsize_t bytes) {
    const auto predictor = tiff.field<std::uint16_t>(TIFFTAG_PREDICTOR, PREDICTOR_NONE);
    if (!hasMachineOrder(tiff, layout))
        return false;
    if (predictor == PREDICTOR_HORIZONTAL && layout.bits == 8)
        addUpRows<std::uint8_t>(block, bytes, layout);
    else if (predictor == PREDICTOR_HORIZONTAL && layout.bits == 16)
        addUpRows<std::uint16_t>(block, bytes, layout);
    else if (predictor == PREDICTOR_HORIZONTAL && layout.bits == 32)
        addUpRows<std::uint32_t>(block, bytes, layout);
    else
        return predictor == PREDICTOR_NONE;
    return true;
}

/// libtiff accepts deflated data that runs past the end of its block, but then skips the checksum and may leave the
/// last pixels unwritten. So blocks are inflated here first, and libtiff gets only streams of the right length.
void decodeBlock(const TiffHandle& tiff, const TiffLayout& layout, int index, void* target, tmsize_t bytes) {
    const bool isDeflated =
        layout.compression == COMPRESSION_ADOBE_DEFLATE || layout.compression == COMPRESSION_DEFLATE;
    if (isDeflated && tiff.field<std::uint16_t>(TIFFTAG_FILLORDER, FILLORDER_MSB2LSB) == FILLORDER_MSB2LSB) {
        const std::string_view stream = ByteView{tiff.input()}.slice(TIFFGetStrileOffset(tiff.get(), index),
                                                                     TIFFGetStrileByteCount(tiff.get(), index));
        if (!inflateBytes(stream, target, bytes)) {
            std::string exact = deflateBytes(startOfStream(stream, bytes, layout));
            return tiff.require(
                TIFFReadFromUserBuffer(tiff.get(), index, exact.data(), std::ssize(exact), target, bytes) == 1);
        }
        if (finishInflated(tiff, layout, target, bytes))
            return;
    }
    const auto read = layout.tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
    tiff.require(read(tiff.get(), index, target, bytes) == bytes);
}

/// Decodes some of the blocks that meet `box`. `planes` have one channel, and so as many columns as a row has samples.
void decodeBlocks(const TiffHandle& tiff, const TiffLayout& layout, cv::Rect box, std::vector<cv::Mat>& planes,
                  cv::Range blocks) {
    if (layout.photometric == PHOTOMETRIC_YCBCR)
        TIFFSetField(tiff.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
    const int interleaved = layout.planar ? 1 : layout.samples;
    const cv::Rect all = blocksMeeting({{}, layout.size}, layout.block);
    const cv::Rect needed = blocksMeeting(box, layout.block);
    const std::size_t rowBytes = (static_cast<std::size_t>(layout.block.width) * interleaved * layout.bits + 7) / 8;
    const auto buffer = std::make_unique_for_overwrite<std::uint8_t[]>(rowBytes * layout.block.height);
    for (int i = blocks.start; i < blocks.end; ++i) {
        const int plane = i / needed.area();
        const cv::Point cell = needed.tl() + cv::Point(i % needed.width, i % needed.area() / needed.width);
        const cv::Point corner(cell.x * layout.block.width, cell.y * layout.block.height);
        const cv::Rect stored = cv::Rect(corner, layout.block) & cv::Rect({}, layout.size);
        const cv::Rect area = stored & box;
        cv::Mat target =
            planes[plane]({(area.x - box.x) * interleaved, area.y - box.y, area.width * interleaved, area.height});
        const bool inPlace = !layout.tiled && layout.isNative() && area == stored;
        const auto bytes = static_cast<tmsize_t>(rowBytes * (layout.tiled ? layout.block.height : stored.height));
        const int index = (plane * all.height + cell.y) * all.width + cell.x;
        if (layout.isSparse && TIFFGetStrileByteCount(tiff.get(), index) == 0) {
            target.setTo(0);
            continue;
        }
        decodeBlock(tiff, layout, index, inPlace ? target.data : buffer.get(), bytes);
        for (int y = 0; y < target.rows && !inPlace; ++y)
            unpackRow(&buffer[(area.y - corner.y + y) * rowBytes], (area.x - corner.x) * interleaved, layout,
                      target.row(y));
    }
}

/// Returns whether some blocks were never written, which a file states by an offset and a length of 0.
bool checkBlocks(const TiffHandle& tiff) {
    const bool tiled = TIFFIsTiled(tiff.get());
    const std::uint32_t count = tiled ? TIFFNumberOfTiles(tiff.get()) : TIFFNumberOfStrips(tiff.get());
    // libtiff fills up a list of blocks that is too short with zeros.
    const auto listsAll = [&] {
        const TagDirectory tags = TagDirectory::first(tiff.input()).at(TIFFCurrentDirOffset(tiff.get()));
        return tags.integers(tiled ? Tag::TileOffsets : Tag::StripOffsets).size() == count;
    };
    bool sparse = false;
    for (std::uint32_t i = 0; i < count; ++i) {
        const std::uint64_t offset = TIFFGetStrileOffset(tiff.get(), i);
        if (!ByteView{tiff.input()}.slice(offset, TIFFGetStrileByteCount(tiff.get(), i)).empty())
            continue;
        if (offset != 0 || (!sparse && !listsAll()))
            refuseDamaged("part of a page is missing");
        sparse = true;
    }
    return sparse;
}

} // namespace

TiffLayout::TiffLayout(const TiffHandle& tiff, TiffTables tables)
    : directory(TIFFCurrentDirOffset(tiff.get())), samples(tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1)),
      bits(tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1)),
      format(tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT)),
      photometric(tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK)),
      compression(tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION, COMPRESSION_NONE)),
      planar(tiff.field<std::uint16_t>(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) == PLANARCONFIG_SEPARATE),
      tiled(TIFFIsTiled(tiff.get()) != 0) {
    const bool knownFloat = bits == 16 || bits == 24 || bits == 32 || bits == 64;
    if (bits < 1 || bits > 64 || format > SAMPLEFORMAT_VOID || (format == SAMPLEFORMAT_IEEEFP && !knownFloat))
        refuseUnsupported("a TIFF of complex numbers, or with this type of " + std::to_string(bits) + "-bit samples,");
    if (samples < 1 || (samples > CV_CN_MAX && !planar) || tiff.field<std::uint32_t>(TIFFTAG_IMAGEDEPTH, 1) > 1)
        refuseUnsupported("a TIFF with " + std::to_string(samples) + " samples a pixel, or with 3D tiles,");
    if (!TIFFIsCODECConfigured(static_cast<std::uint16_t>(compression)))
        refuseUnsupported("TIFF compression " + std::to_string(compression));

    const auto width = tiff.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH, 0);
    const auto height = tiff.field<std::uint32_t>(TIFFTAG_IMAGELENGTH, 0);
    checkSides(width, height);
    const auto blockWidth = tiled ? tiff.field<std::uint32_t>(TIFFTAG_TILEWIDTH, 0) : width;
    const auto blockHeight = tiled ? tiff.field<std::uint32_t>(TIFFTAG_TILELENGTH, 0)
                                   : std::min(tiff.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP, height), height);
    checkImageSize(blockWidth, blockHeight, samples * ((bits + 7) / 8));
    size = cv::Size(static_cast<int>(width), static_cast<int>(height));
    block = cv::Size(static_cast<int>(blockWidth), static_cast<int>(blockHeight));
    isSparse = checkBlocks(tiff);

    std::uint16_t extraCount = 0;
    std::uint16_t* extras = nullptr;
    TIFFGetField(tiff.get(), TIFFTAG_EXTRASAMPLES, &extraCount, &extras);
    hasAlpha = extraCount == 1 && extras[0] != EXTRASAMPLE_UNSPECIFIED;
    if ((photometric == PHOTOMETRIC_PALETTE && tables != TiffTables::Apply) ||
        (photometric == PHOTOMETRIC_MINISWHITE && tables == TiffTables::Ignore))
        photometric = PHOTOMETRIC_MINISBLACK;
}

int TiffLayout::depth() const {
    if (format == SAMPLEFORMAT_IEEEFP)
        return bits <= 32 ? CV_32F : CV_64F;
    if (format == SAMPLEFORMAT_INT)
        return bits <= 32 ? CV_32S : CV_64F;
    return bits <= 8 ? CV_8U : bits <= 16 ? CV_16U : bits < 32 ? CV_32S : CV_64F;
}

SampleType TiffLayout::type() const {
    return static_cast<SampleType>(std::min(depth(), format == SAMPLEFORMAT_IEEEFP ? CV_32F : CV_32S));
}

bool TiffLayout::isNative() const {
    return bits == 8 * CV_ELEM_SIZE1(depth()) && (depth() != CV_64F || format == SAMPLEFORMAT_IEEEFP);
}

double TiffLayout::white() const {
    return format == SAMPLEFORMAT_IEEEFP || format == SAMPLEFORMAT_INT ? 1 : std::ldexp(1.0, std::max(bits, 8)) - 1;
}

cv::Mat plainTiffPage(const TiffHandle& tiff, const TiffLayout& layout) {
    if (layout.compression != COMPRESSION_NONE || layout.photometric != PHOTOMETRIC_MINISBLACK || layout.samples != 1 ||
        layout.tiled || !layout.isNative() || layout.depth() == CV_64F || !hasMachineOrder(tiff, layout))
        return {};
    const std::uint64_t rowBytes = static_cast<std::uint64_t>(layout.size.width) * layout.bits / 8;
    const std::uint64_t start = TIFFGetStrileOffset(tiff.get(), 0);
    for (int y = 0, strip = 0; y < layout.size.height; y += layout.block.height, ++strip) {
        if (TIFFGetStrileOffset(tiff.get(), strip) != start + y * rowBytes ||
            TIFFGetStrileByteCount(tiff.get(), strip) <
                std::min(layout.block.height, layout.size.height - y) * rowBytes)
            return {};
    }
    const std::string_view bytes = ByteView{tiff.input()}.slice(start, layout.size.height * rowBytes);
    return {layout.size, layout.depth(), const_cast<char*>(bytes.data())};
}

std::vector<cv::Mat> decodeTiffSamples(const TiffHandle& tiff, const TiffLayout& layout, cv::Rect box,
                                       PageStore& store) {
    const int interleaved = layout.planar ? 1 : layout.samples;
    std::vector<cv::Mat> planes(layout.samples / interleaved);
    for (cv::Mat& plane : planes)
        plane = store.take(box.size(), CV_MAKETYPE(layout.depth(), interleaved)).reshape(1);
    const int blocks = static_cast<int>(planes.size()) * blocksMeeting(box, layout.block).area();
    constexpr int pixelsPerBand = 1 << 20;
    Progress uncancelled;
    forEachBand(blocks, pixelsPerBand / layout.block.area(), uncancelled, [&](int begin, int end) {
        if (end - begin == blocks)
            return decodeBlocks(tiff, layout, box, planes, {begin, end});
        TiffHandle own(tiff.input());
        own.select(layout.directory);
        decodeBlocks(own, layout, box, planes, {begin, end});
    });
    for (cv::Mat& plane : planes)
        plane = plane.reshape(interleaved);
    return planes;
}

} // namespace gyxel

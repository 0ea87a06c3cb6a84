#include "core/base/limits.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/reader/image_format.h"
#include "core/files/reader/pixel_rules.h"
#include "core/files/tags/units.h"

#include <opencv2/core.hpp>

#include <bit>

namespace gyxel {
namespace {

enum class BmpCoding { Plain, Runs8, Runs4, BitFields, Jpeg, Png, AlphaBitFields };

struct BmpHeader {
    static constexpr std::uint64_t start = 14;

    explicit BmpHeader(const ByteView& file) : length(file.number(start, 4)), dataOffset(file.number(10, 4)) {
        const auto field = [&](std::uint64_t at) { return at + 4 <= length ? file.number(start + at, 4) : 0; };
        const auto side = [&](int index) -> std::int64_t {
            return isOs2() ? static_cast<std::int64_t>(file.number(start + 4 + 2 * index, 2))
                           : static_cast<std::int32_t>(field(4 + 4 * index));
        };
        bits = static_cast<int>(file.number(start + (isOs2() ? 10 : 14), 2));
        checkImageSize(side(0), std::abs(side(1)), bits > 8 ? 4 : 1);
        size = cv::Size(static_cast<int>(side(0)), static_cast<int>(std::abs(side(1))));
        topDown = side(1) < 0;
        coding = static_cast<BmpCoding>(std::min<std::uint64_t>(field(16), 255));
        colours = field(32);
        resolution = calibrationFromResolution(static_cast<double>(field(24)) / 1000,
                                               static_cast<double>(field(28)) / 1000, "mm");
    }

    bool isOs2() const { return length == 12; }
    std::uint64_t rowBytes() const { return (static_cast<std::uint64_t>(size.width) * bits + 31) / 32 * 4; }

    std::uint64_t length;
    std::uint64_t dataOffset;
    cv::Size size;
    int bits = 0;
    bool topDown = false;
    BmpCoding coding = BmpCoding::Plain;
    std::uint64_t colours = 0;
    std::optional<Calibration> resolution;
};

cv::Mat bmpPalette(const ByteView& file, const BmpHeader& header) {
    const std::uint64_t first = BmpHeader::start + header.length;
    const std::uint64_t entryBytes = header.isOs2() ? 3 : 4;
    const std::uint64_t most = std::uint64_t{1} << header.bits;
    if (header.dataOffset < first + entryBytes)
        refuseDamaged("its palette is missing");
    const auto count =
        std::min({header.colours > 0 ? header.colours : most, most, (header.dataOffset - first) / entryBytes});
    cv::Mat_<cv::Vec3b> table(static_cast<int>(count), 1);
    for (int i = 0; i < 3 * table.rows; ++i)
        table(i / 3)[2 - i % 3] = static_cast<std::uint8_t>(file.number(first + i / 3 * entryBytes + i % 3, 1));
    return table;
}

std::uint8_t packedIndex(std::string_view bytes, std::size_t index, int bits) {
    const std::size_t bit = index * bits;
    return static_cast<std::uint8_t>(static_cast<std::uint8_t>(bytes[bit / 8]) >> (8 - bits - bit % 8) &
                                     ((1 << bits) - 1));
}

cv::Mat plainIndices(const ByteView& file, const BmpHeader& header) {
    const std::string_view data = file.slice(header.dataOffset, header.rowBytes() * header.size.height);
    cv::Mat_<std::uint8_t> indices = newPixels(header.size, CV_8U);
    for (int y = 0; y < indices.rows; ++y) {
        const std::string_view row = data.substr(y * header.rowBytes());
        for (int x = 0; x < indices.cols; ++x)
            indices(y, x) = packedIndex(row, x, header.bits);
    }
    return indices;
}

/// Calls `put(x, y, index)` for each pixel of a run-length coded bitmap.
template <class Put>
void walkRuns(const ByteView& file, const BmpHeader& header, Put put) {
    enum Escape { EndOfLine, EndOfBitmap, Jump };
    std::int64_t x = 0;
    std::int64_t y = 0;
    for (std::uint64_t at = header.dataOffset;;) {
        const std::uint64_t count = file.number(at, 1);
        const std::uint64_t code = file.number(at + 1, 1);
        at += 2;
        if (count == 0 && code == EndOfBitmap)
            return;
        if (count == 0 && code == EndOfLine) {
            x = 0;
            ++y;
        } else if (count == 0 && code == Jump) {
            x += static_cast<std::int64_t>(file.number(at, 1));
            y += static_cast<std::int64_t>(file.number(at + 1, 1));
            at += 2;
        } else {
            const std::string_view data =
                count > 0 ? file.slice(at - 1, 1) : file.slice(at, (code * header.bits + 15) / 16 * 2);
            const std::uint64_t length = count > 0 ? count : code;
            // Some programs code a row's padding too.
            if (y >= header.size.height || (x + length) * header.bits > 8 * header.rowBytes())
                refuseDamaged("a run of pixels lies outside the image");
            for (std::uint64_t i = 0; i < length; ++i, ++x) {
                if (x < header.size.width)
                    put(static_cast<int>(x), static_cast<int>(y),
                        packedIndex(data, count > 0 ? i % (8 / header.bits) : i, header.bits));
            }
            at += count > 0 ? 0 : data.size();
        }
    }
}

cv::Mat runLengthIndices(const ByteView& file, const BmpHeader& header) {
    // A dry run, so that a damaged file is refused before its pixels are allocated.
    walkRuns(file, header, [](int, int, std::uint8_t) {});
    cv::Mat_<std::uint8_t> indices = zeroPixels(header.size, CV_8U);
    walkRuns(file, header, [&](int x, int y, std::uint8_t index) { indices(y, x) = index; });
    return indices;
}

/// Which bits hold red, green, blue and, if there is a fourth, alpha.
std::vector<std::uint64_t> channelMasks(const ByteView& file, const BmpHeader& header) {
    if (header.coding == BmpCoding::Plain)
        return header.bits == 16 ? std::vector<std::uint64_t>{0x7C00, 0x3E0, 0x1F}
                                 : std::vector<std::uint64_t>{0xFF0000, 0xFF00, 0xFF};
    constexpr std::uint64_t first = 40;
    std::vector<std::uint64_t> masks(header.length >= first + 16 || header.coding == BmpCoding::AlphaBitFields ? 4 : 3);
    for (std::size_t i = 0; i < masks.size(); ++i)
        masks[i] = file.number(BmpHeader::start + first + 4 * i, 4);
    if (masks.size() == 4 && masks.back() == 0)
        masks.pop_back();
    return masks;
}

cv::Mat directColours(const ByteView& file, const BmpHeader& header) {
    const ByteView data{file.slice(header.dataOffset, header.rowBytes() * header.size.height)};
    const std::vector<std::uint64_t> masks = channelMasks(file, header);
    cv::Mat pixels = newPixels(header.size, CV_8UC(static_cast<int>(masks.size())));
    const int bytes = header.bits / 8;
    std::uint8_t* sample = pixels.data;
    for (int y = 0; y < pixels.rows; ++y) {
        for (int x = 0; x < pixels.cols; ++x) {
            const std::uint64_t stored = data.number(y * header.rowBytes() + x * bytes, bytes);
            for (const std::uint64_t mask : masks) {
                const int shift = mask != 0 ? std::countr_zero(mask) : 0;
                const std::uint64_t full = std::max<std::uint64_t>(mask >> shift, 1);
                const std::uint64_t value = (stored & mask) >> shift;
                *sample++ = static_cast<std::uint8_t>(full == 255 ? value : (value * 255 + full / 2) / full);
            }
        }
    }
    return pixels;
}

ImageSeries describeBmp(std::string_view bytes, ReadDiagnostics& /*diagnostics*/) {
    const BmpHeader header(ByteView{bytes});
    constexpr int upsideDown = 4;
    return {.levels = {header.size},
            .isColour = true,
            .printResolution = header.resolution,
            .orientation = header.topDown ? 1 : upsideDown};
}

std::vector<cv::Mat> decodeBmp(std::string_view bytes, ReadDiagnostics& /*diagnostics*/) {
    using enum BmpCoding;
    const ByteView file{bytes};
    const BmpHeader header(file);
    const int bits = header.bits;
    if (header.coding == Plain && (bits == 1 || bits == 2 || bits == 4 || bits == 8))
        return {lookUp(plainIndices(file, header), bmpPalette(file, header))};
    if ((header.coding == Runs8 && bits == 8) || (header.coding == Runs4 && bits == 4))
        return {lookUp(runLengthIndices(file, header), bmpPalette(file, header))};
    const bool direct = header.coding == Plain || header.coding == BitFields || header.coding == AlphaBitFields;
    if (!direct || (bits != 16 && bits != 24 && bits != 32))
        refuseUnsupported("a BMP of " + std::to_string(bits) + " bits with this compression");
    return {directColours(file, header)};
}

} // namespace

/// Windows and OS/2 bitmaps of 1 to 32 bits, plain, run-length coded or with bit fields.
ImageFormat bmpFormat() {
    // A text may start with BM too. The length of the header, at byte 14, is below 256.
    const auto recognises = [](const InputFile& file) {
        return file.bytes.starts_with("BM") && file.bytes.size() >= 18 && ByteView{file.bytes}.number(15, 3) == 0;
    };
    return {"BMP", {".bmp"}, recognises, decodeAndCrop(describeBmp, decodeBmp)};
}

} // namespace gyxel

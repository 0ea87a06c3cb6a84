#include "core/files/czi/czi_tiles.h"

#include "core/base/limits.h"
#include "core/files/bytes/zstandard.h"
#include "core/files/czi/jpeg_xr.h"
#include "core/files/reader/image_format.h"

#include <opencv2/imgproc.hpp>

#include <map>

namespace gyxel {
namespace {

enum CziCompression { CziPlain = 0, CziJpeg = 1, CziLzw = 2, CziJpegXr = 4, CziZstd = 5, CziZstdWithHeader = 6 };

cv::Mat readPlainCziTile(std::string_view bytes, const CziSubblock& subblock, cv::Rect box) {
    const auto [format, samples] = cziPixelType(subblock);
    const std::uint64_t size = format.bytes;
    StridedPlane plane{{bytes}, format, {0}, size * samples, size * samples * subblock.storedSize.width};
    if (samples > 1)
        plane.offsets = {2 * size, size, 0};
    if (bytes.size() / plane.rowStep < static_cast<std::uint64_t>(subblock.storedSize.height))
        refuseDamaged("a tile has fewer pixels than the file states");
    // No type of CZI has to be rounded.
    ReadDiagnostics none;
    return readBox(plane, box, none);
}

cv::Mat readZstdCziTile(std::string_view stream, const CziSubblock& subblock, cv::Rect box) {
    const auto [format, samples] = cziPixelType(subblock);
    bool lowBytesFirst = false;
    if (subblock.compression == CziZstdWithHeader) {
        // The header holds its own size, and perhaps one option.
        const ByteView header = ByteView{stream}.items(0, ByteView{stream}.number(0, 1));
        if (header.bytes != "\1" && (header.bytes.size() != 3 || header.bytes[1] != 1))
            refuseUnsupported("a CZI file with these options of zstd");
        lowBytesFirst = header.bytes.size() == 3 && (header.bytes[2] & 1) != 0 && format == sample_formats::uint16;
        stream.remove_prefix(header.bytes.size());
    }
    const int pixelBytes = samples * format.bytes;
    checkImageSize(subblock.storedSize.width, subblock.storedSize.height, 2 * pixelBytes);
    const std::size_t size = static_cast<std::size_t>(subblock.storedSize.area()) * pixelBytes;
    constexpr std::size_t bestZstdRatio = 1 << 15;
    if (size / bestZstdRatio > stream.size())
        refuseDamaged("a tile has fewer pixels than the file states");
    auto bytes = std::make_unique_for_overwrite<char[]>(size);
    if (!decompressZstd(stream, bytes.get(), size))
        refuseDamaged("a tile cannot be decompressed");
    if (lowBytesFirst) {
        const auto halves = std::exchange(bytes, std::make_unique_for_overwrite<char[]>(size));
        for (std::size_t i = 0; i < size / 2; ++i) {
            bytes[2 * i] = halves[i];
            bytes[2 * i + 1] = halves[size / 2 + i];
        }
    }
    return readPlainCziTile({bytes.get(), size}, subblock, box);
}

cv::Mat readJpegCziTile(std::string_view stream, cv::Size size, int type) {
    const auto reader = stream.starts_with("\xFF\xD8") ? openImage({.bytes = stream}) : nullptr;
    if (!reader || reader->series().front().levels.front() != size || CV_MAT_DEPTH(type) != CV_8U)
        refuseDamaged("a JPEG tile is not what the file states");
    cv::Mat pixels = reader->read().pixels();
    if (pixels.type() == type)
        return pixels;
    cv::Mat converted;
    cv::cvtColor(pixels, converted, type == CV_8UC3 ? cv::COLOR_GRAY2RGB : cv::COLOR_RGB2GRAY);
    return converted;
}

/// The attachment is a list of chunks. One may hold a width, a height, a 0, the bytes of a row, and a bit for each
/// pixel.
cv::Mat validCziPixels(std::string_view attachment, cv::Size size, cv::Rect box) {
    constexpr std::string_view maskId = "\x67\xEA\xE3\xCB\xFC\x5B\x2B\x49\xA1\x6A\xEC\xE3\x78\x03\x14\x48";
    const std::size_t start = attachment.find(maskId);
    if (start == std::string_view::npos)
        return {};
    const ByteView mask{attachment.substr(start + maskId.size())};
    const cv::Size stated(mask.get<std::int32_t>(4), mask.get<std::int32_t>(8));
    const std::uint64_t rowBytes = mask.number(16, 4);
    if (stated != size || mask.number(12, 4) != 0)
        return {};
    const ByteView bits = mask.items(20, size.height, rowBytes);
    cv::Mat valid = newPixels(box.size(), CV_8U);
    for (int y = 0; y < box.height; ++y) {
        const std::string_view row = bits.slice((box.y + y) * rowBytes, (size.width + 7) / 8);
        for (int x = box.x; x < box.br().x; ++x)
            valid.ptr(y)[x - box.x] = row[x / 8] >> (7 - x % 8) & 1;
    }
    return valid;
}

} // namespace

CziPixelType cziPixelType(const CziSubblock& subblock) {
    using namespace sample_formats;
    static const std::map<int, CziPixelType> types{{0, {uint8, 1}}, {1, {uint16, 1}}, {2, {float32, 1}},
                                                   {3, {uint8, 3}}, {4, {uint16, 3}}, {8, {float32, 3}},
                                                   {9, {uint8, 4}}, {12, {int32, 1}}};
    const int method = subblock.compression;
    if (method != CziPlain && method != CziJpeg && (method < CziJpegXr || method > CziZstdWithHeader))
        refuseUnsupported("a CZI file with " +
                          (method == CziLzw ? "LZW compression" : "compression " + std::to_string(method)));
    if (subblock.pixelType == 10 || subblock.pixelType == 11)
        refuseUnsupported("a CZI file of complex numbers");
    const auto found = types.find(subblock.pixelType);
    if (found == types.end())
        refuseUnsupported("a CZI file with pixel type " + std::to_string(subblock.pixelType));
    return found->second;
}

CziTile readCziTile(const ByteView& file, const CziSubblock& subblock, cv::Rect box) {
    const auto [stream, attachment] = cziContent(file, subblock);
    const auto [stored, samples] = cziPixelType(subblock);
    const int type = CV_MAKETYPE(static_cast<int>(stored.type()), samples > 1 ? 3 : 1);
    cv::Mat pixels;
    if (subblock.compression == CziPlain)
        pixels = readPlainCziTile(stream, subblock, box);
    else if (subblock.compression == CziJpeg)
        pixels = readJpegCziTile(stream, subblock.storedSize, type)(box);
    else if (subblock.compression == CziJpegXr)
        pixels = decodeJpegXr(stream, subblock.storedSize, type, subblock.isInPyramid ? 2 : 0)(box);
    else
        pixels = readZstdCziTile(stream, subblock, box);
    return {pixels, validCziPixels(attachment, subblock.storedSize, box)};
}

} // namespace gyxel

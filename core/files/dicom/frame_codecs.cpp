#include "core/files/dicom/frame_codecs.h"

#include "core/files/bytes/byte_view.h"
#include "core/files/reader/image_format.h"

namespace gyxel {

ImageFormat jpegFormat();

namespace {

constexpr std::string_view jpegStart = "\xFF\xD8";
constexpr std::string_view jpeg2000Start = "\xFF\x4F\xFF\x51";
constexpr std::string_view jpeg2000FileStart{"\0\0\0\x0CjP  ", 8};

DecoderRequest describeJpeg2000(ByteView stream) {
    const std::size_t start = stream.bytes.find(jpeg2000Start);
    if (start == std::string_view::npos)
        refuseDamaged("a frame is not compressed as the file states");
    const auto at = [&](int offset) { return stream.get<std::uint32_t>(start + offset); };
    const std::uint32_t depth = stream.get<std::uint8_t>(start + 42);
    return {.codec = DecoderRequest::Codec::Jpeg2000,
            .width = at(8) - at(16),
            .height = at(12) - at(20),
            .samples = stream.get<std::uint16_t>(start + 40),
            .bits = (depth & 0x7F) + 1,
            .isSigned = depth >> 7};
}

DecoderRequest describeJpeg(ByteView stream) {
    using enum DecoderRequest::Codec;
    constexpr int startOfScan = 0xDA;
    DecoderRequest found;
    for (std::uint64_t at = jpegStart.size();; at += 2 + stream.get<std::uint16_t>(at + 2)) {
        while (stream.get<std::uint16_t>(at) == 0xFFFF)
            ++at;
        if (stream.get<std::uint8_t>(at) != 0xFF)
            refuseDamaged("the header of a compressed frame is broken");
        const int marker = stream.get<std::uint8_t>(at + 1);
        if (marker == startOfScan) {
            if (found.codec == JpegLs && stream.get<std::uint8_t>(at + 4) != found.samples)
                refuseUnsupported("DICOM in JPEG-LS with a scan for each colour");
            return found;
        }
        if ((marker >= 0xC0 && marker <= 0xC3) || marker == 0xF7)
            found = {.codec = marker == 0xF7   ? JpegLs
                              : marker == 0xC3 ? LosslessJpeg
                                               : Jpeg,
                     .width = stream.get<std::uint16_t>(at + 7),
                     .height = stream.get<std::uint16_t>(at + 5),
                     .samples = stream.get<std::uint8_t>(at + 9),
                     .bits = stream.get<std::uint8_t>(at + 4)};
    }
}

} // namespace

std::vector<cv::Range> framesOfFragments(const std::vector<std::string_view>& fragments, int count) {
    std::vector<cv::Range> frames;
    for (int i = 0; i < std::ssize(fragments); ++i) {
        const bool startsStream = fragments[i].starts_with(jpegStart) || fragments[i].starts_with(jpeg2000Start) ||
                                  fragments[i].starts_with(jpeg2000FileStart);
        if (i == 0 || std::ssize(fragments) == count || (count > 1 && startsStream))
            frames.emplace_back(i, i);
        ++frames.back().end;
    }
    if (std::ssize(frames) != count)
        refuseDamaged("it does not hold as many frames as it states");
    return frames;
}

DecoderRequest describeStream(std::string_view stream) {
    constexpr std::size_t maxPadding = 64;
    if (stream.find("\xFF\xD9", stream.size() - std::min(stream.size(), maxPadding)) == std::string_view::npos)
        refuseTruncated();
    const ByteView view{stream, ByteOrder::Big};
    const DecoderRequest found = stream.starts_with(jpegStart) ? describeJpeg(view) : describeJpeg2000(view);
    if (found.bits > 16 || (found.codec == DecoderRequest::Codec::Jpeg && found.bits > 8 && found.samples > 1))
        refuseUnsupported("compressed DICOM of more than 16 bits, or lossy JPEG colour of more than 8,");
    return found;
}

cv::Mat decodePlainJpeg(std::string stream, bool isRgb) {
    // Adobe's marker, with the transform 0, tells libjpeg that the components are red, green and blue.
    constexpr std::string_view noTransform{"\xFF\xEE\0\x0E"
                                           "Adobe\0\x64\0\0\0\0\0",
                                           16};
    if (isRgb)
        stream.insert(jpegStart.size(), noTransform);
    return jpegFormat().open({.bytes = stream})->read().pixels();
}

std::string decodeRunLengths(std::string_view stream, std::int64_t pixels, int samples, int sampleBytes) {
    const ByteView view{stream};
    const int segments = samples * sampleBytes;
    constexpr std::int64_t highestRatio = 64;
    if (view.get<std::int32_t>(0) != segments || pixels * segments > highestRatio * std::ssize(stream))
        refuseDamaged("its run lengths do not fit its size");
    std::string planes(pixels * segments, '\0');
    for (int segment = 0; segment < segments; ++segment) {
        const std::uint32_t start = view.get<std::uint32_t>(4 + 4 * segment);
        const std::uint64_t end = segment + 1 < segments ? view.get<std::uint32_t>(8 + 4 * segment) : stream.size();
        ByteCursor runs{{view.slice(start, end - start)}};
        char* plane = &planes[segment / sampleBytes * pixels * sampleBytes + segment % sampleBytes];
        for (std::int64_t filled = 0; filled < pixels;) {
            const int code = runs.get<std::uint8_t>();
            if (code == 128)
                continue;
            const bool repeats = code > 128;
            const int length = repeats ? 257 - code : code + 1;
            const std::string_view bytes = runs.take(repeats ? 1 : length);
            for (int i = 0; i < length && filled < pixels; ++i)
                plane[filled++ * sampleBytes] = bytes[repeats ? 0 : i];
        }
    }
    return planes;
}

} // namespace gyxel

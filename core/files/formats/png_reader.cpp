#include "core/base/limits.h"
#include "core/files/formats/png_writer.h"
#include "core/files/reader/image_format.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/directory.h"
#include "core/files/tags/units.h"

#include <libdeflate.h>
#include <png.h>

#include <bit>
#include <cstring>
#include <memory>

namespace gyxel {
namespace {

/// Checks that every chunk is there and intact before any is decoded, and describes the image from them.
ImageSeries describePng(std::string_view file, ReadDiagnostics& diagnostics) {
    const ByteView view{file, ByteOrder::Big};
    constexpr std::uint64_t signature = 8;
    if (view.slice(signature + 4, 4) != "IHDR")
        refuseDamaged("its PNG header is missing");
    checkImageSize(static_cast<std::int64_t>(view.number(16, 4)), static_cast<std::int64_t>(view.number(20, 4)), 1);
    ImageSeries series;
    std::string_view annotation;
    for (std::uint64_t at = signature;;) {
        const std::uint64_t length = view.number(at, 4);
        const std::string_view chunk = view.slice(at + 4, length + 4);
        if (view.number(at + 8 + length, 4) != libdeflate_crc32(0, chunk.data(), chunk.size()))
            refuseDamaged("a checksum is wrong");
        const ByteView data{chunk.substr(4), ByteOrder::Big};
        constexpr std::string_view ownText{"tEXtGyxel\0", 10};
        if (chunk.starts_with("IEND"))
            break;
        if (chunk.starts_with(ownText))
            annotation = chunk.substr(ownText.size());
        else if (chunk.starts_with("eXIf"))
            series.orientation = exifOrientation(data.bytes);
        else if (chunk.starts_with("acTL"))
            diagnostics.warn(
                "Only the first frame of this animated PNG was read; save it as a TIFF to get all frames.");
        else if (chunk.starts_with("pHYs") && length == 9 && data.number(8, 1) == PNG_RESOLUTION_METER)
            series.printResolution = calibrationFromResolution(static_cast<double>(data.number(0, 4)) / 1000,
                                                               static_cast<double>(data.number(4, 4)) / 1000, "mm");
        at += length + 12;
    }
    readAnnotation(Properties(annotation), series);
    series.levels = {cv::Size(static_cast<int>(view.number(16, 4)), static_cast<int>(view.number(20, 4)))};
    series.type = std::max(series.type, view.number(24, 1) == 16 ? SampleType::UInt16 : SampleType::UInt8);
    series.isColour = (view.number(25, 1) & PNG_COLOR_MASK_COLOR) != 0;
    if (series.axes.channels.size() > 1)
        series.axes = {};
    return series;
}

/// libpng reports a failure by a long jump, so the functions that call it must hold no object with a destructor.
class PngDecoder {
public:
    explicit PngDecoder(std::string_view file)
        : rest_(file), png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, [](png_structp, const char*) {})),
          info_(png_create_info_struct(png_)) {}
    ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }
    PngDecoder(const PngDecoder&) = delete;
    PngDecoder& operator=(const PngDecoder&) = delete;

    cv::Mat decode() {
        if (!info_)
            throw std::bad_alloc();
        if (!readHeader())
            refuseDamaged(failure_);
        const int depth = png_get_bit_depth(png_, info_) == 16 ? CV_16U : CV_8U;
        cv::Mat pixels = newPixels(
            {static_cast<int>(png_get_image_width(png_, info_)), static_cast<int>(png_get_image_height(png_, info_))},
            CV_MAKETYPE(depth, png_get_channels(png_, info_)));
        if (!readRows(pixels))
            refuseDamaged(failure_);
        return pixels;
    }

private:
    static void fail(png_structp png, const char* message) {
        static_cast<PngDecoder*>(png_get_error_ptr(png))->failure_ = message;
        png_longjmp(png, 1);
    }

    static void supply(png_structp png, png_bytep target, std::size_t count) {
        std::string_view& rest = static_cast<PngDecoder*>(png_get_io_ptr(png))->rest_;
        if (count > rest.size())
            png_error(png, "data is missing");
        std::memcpy(target, std::to_address(rest.begin()), count);
        rest.remove_prefix(count);
    }

    bool readHeader() {
        if (setjmp(png_jmpbuf(png_)))
            return false;
        png_set_read_fn(png_, this, supply);
        png_set_user_limits(png_, maxSide, maxSide);
        // The chunks' checksums have been verified, and cover the same bytes as zlib's.
        png_set_crc_action(png_, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);
        png_set_option(png_, PNG_IGNORE_ADLER32, PNG_OPTION_ON);
        png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
        png_read_info(png_, info_);
        png_set_expand(png_);
        if constexpr (std::endian::native == std::endian::little)
            png_set_swap(png_);
        passes_ = png_set_interlace_handling(png_);
        png_read_update_info(png_, info_);
        return true;
    }

    bool readRows(cv::Mat& pixels) {
        if (setjmp(png_jmpbuf(png_)))
            return false;
        for (int pass = 0; pass < passes_; ++pass) {
            for (int y = 0; y < pixels.rows; ++y)
                png_read_row(png_, pixels.ptr(y), nullptr);
        }
        return true;
    }

    std::string_view rest_;
    std::string failure_;
    png_structp png_;
    png_infop info_;
    int passes_ = 1;
};

} // namespace

/// Samples of fewer than 8 bits are scaled to 255. Gamma and colour profiles are not applied.
ImageFormat pngFormat() {
    const auto recognises = [](const InputFile& file) { return file.bytes.starts_with("\x89PNG\r\n\x1A\n"); };
    const auto decode = [](std::string_view file, ReadDiagnostics&) { return std::vector{PngDecoder(file).decode()}; };
    return {"PNG", {".png"}, recognises, decodeAndCrop(describePng, decode), {".png"}, writePng};
}

} // namespace gyxel

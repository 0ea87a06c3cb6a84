#include "core/base/limits.h"
#include "core/files/reader/image_format.h"
#include "core/files/reader/pixel_rules.h"
#include "core/files/tags/directory.h"
#include "core/files/tags/units.h"

#include <opencv2/core.hpp>

#include <csetjmp>
#include <cstdio>

#include <jpeglib.h>
// After jpeglib.h, which it needs.
#include <jerror.h>

namespace gyxel {
namespace {

/// libjpeg reports a failure by a long jump, so the code that calls it must hold no object with a destructor.
class JpegDecoder {
public:
    JpegDecoder() {
        jpeg_.err = jpeg_std_error(&errors_);
        jpeg_.client_data = this;
        errors_.error_exit = fail;
        errors_.emit_message = [](j_common_ptr jpeg, int level) {
            const int code = jpeg->err->msg_code;
            const bool harmless = code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM || code == JWRN_NOT_SEQUENTIAL ||
                                  (code == JWRN_EXTRANEOUS_DATA && isPadding(jpeg));
            // Each scan gives a message, and takes one pass over all pixels.
            if ((level < 0 && !harmless) || decoderOf(jpeg).jpeg_.input_scan_number > maxScans)
                fail(jpeg);
        };
    }
    ~JpegDecoder() { jpeg_destroy_decompress(&jpeg_); }
    JpegDecoder(const JpegDecoder&) = delete;
    JpegDecoder& operator=(const JpegDecoder&) = delete;

    ImageSeries readHeader(std::string_view file) {
        attempt([&] {
            jpeg_create_decompress(&jpeg_);
            jpeg_mem_src(&jpeg_, reinterpret_cast<const unsigned char*>(file.data()), file.size());
            jpeg_save_markers(&jpeg_, JPEG_APP0 + 1, 0xFFFF);
            jpeg_read_header(&jpeg_, TRUE);
        });
        // A progressive file is held whole, at two bytes a sample, until its last scan.
        checkImageSize(jpeg_.image_width, jpeg_.image_height, (jpeg_.progressive_mode ? 3 : 1) * jpeg_.num_components);
        constexpr std::string_view endOfImage = "\xFF\xD9";
        if (file.rfind(endOfImage) + 1 <= file.size() - jpeg_.src->bytes_in_buffer)
            refuseTruncated();
        if (jpeg_.num_components == 2 || jpeg_.num_components > 4)
            refuseUnsupported("a JPEG with " + std::to_string(jpeg_.num_components) + " channels");
        return describeHeader();
    }

    std::vector<cv::Mat> decode(std::string_view file, ReadDiagnostics& diagnostics) {
        readHeader(file);
        cv::Mat pixels = newPixels(cv::Size(jpeg_.image_width, jpeg_.image_height), CV_8UC(jpeg_.num_components));
        attempt([&] {
            jpeg_start_decompress(&jpeg_);
            for (int y = 0; y < pixels.rows; ++y) {
                JSAMPROW row = pixels.ptr(y);
                jpeg_read_scanlines(&jpeg_, &row, 1);
            }
            jpeg_finish_decompress(&jpeg_);
        });
        // Adobe's programs store the inks inverted.
        if (pixels.channels() == 4)
            pixels = rgbFromInk(jpeg_.saw_Adobe_marker ? cv::Mat(~pixels) : pixels, 255, diagnostics);
        return {pixels};
    }

private:
    static constexpr int maxScans = 500;

    static JpegDecoder& decoderOf(j_common_ptr jpeg) { return *static_cast<JpegDecoder*>(jpeg->client_data); }

    [[noreturn]] static void fail(j_common_ptr jpeg) { std::longjmp(decoderOf(jpeg).failed_, 1); }

    /// Some cameras leave a few bytes between two parts. More bytes after a scan are data that was not decoded.
    static bool isPadding(j_common_ptr jpeg) {
        constexpr int maxPadding = 16;
        return decoderOf(jpeg).jpeg_.input_scan_number == 0 || jpeg->err->msg_parm.i[0] <= maxPadding;
    }

    void attempt(const auto& work) {
        if (setjmp(failed_) == 0) {
            work();
            return;
        }
        if (jpeg_.input_scan_number > maxScans)
            refuseUnsupported("a JPEG of more than " + std::to_string(maxScans) + " scans");
        std::array<char, JMSG_LENGTH_MAX> reason{};
        errors_.format_message(reinterpret_cast<j_common_ptr>(&jpeg_), reason.data());
        if (errors_.msg_code == JWRN_JPEG_EOF)
            refuseTruncated();
        if (errors_.msg_code == JERR_BAD_PRECISION || errors_.msg_code == JERR_SOF_UNSUPPORTED)
            refuseUnsupported("a lossless or 12-bit JPEG");
        refuseDamaged(reason.data());
    }

    ImageSeries describeHeader() const {
        ImageSeries series{.levels = {cv::Size(jpeg_.image_width, jpeg_.image_height)},
                           .isColour = jpeg_.num_components > 1};
        constexpr std::string_view exif{"Exif\0\0", 6};
        for (jpeg_saved_marker_ptr marker = jpeg_.marker_list; marker; marker = marker->next) {
            const std::string_view block(reinterpret_cast<const char*>(marker->data), marker->data_length);
            if (block.starts_with(exif))
                series.orientation = exifOrientation(block.substr(exif.size()));
        }
        if (jpeg_.density_unit == 1 || jpeg_.density_unit == 2)
            series.printResolution =
                calibrationFromResolution(jpeg_.X_density, jpeg_.Y_density, jpeg_.density_unit == 1 ? "inch" : "cm");
        return series;
    }

    jpeg_decompress_struct jpeg_{};
    jpeg_error_mgr errors_{};
    std::jmp_buf failed_{};
};

} // namespace

/// Refuses a file in which libjpeg had to invent pixels.
ImageFormat jpegFormat() {
    return {
        "JPEG",
        {".jpg", ".jpeg"},
        [](const InputFile& file) { return file.bytes.starts_with("\xFF\xD8\xFF"); },
        decodeAndCrop([](std::string_view file, ReadDiagnostics&) { return JpegDecoder().readHeader(file); },
                      [](std::string_view file, ReadDiagnostics& found) { return JpegDecoder().decode(file, found); })};
}

} // namespace gyxel

#include "core/review/report/jpeg_address.h"

#include "core/base/base64.h"

#include <csetjmp>
#include <cstdio>
#include <new>

#include <jpeglib.h>

namespace gyxel {
namespace {

/// Returns the length of the file, or 0 if it failed. libjpeg reports a failure by a long jump, so this function must
/// hold no object with a destructor.
std::size_t compressInto(std::vector<unsigned char>& bytes, const cv::Mat& picture) {
    std::jmp_buf failed;
    jpeg_error_mgr errors{};
    jpeg_compress_struct jpeg{};
    jpeg.err = jpeg_std_error(&errors);
    jpeg.client_data = &failed;
    errors.error_exit = [](j_common_ptr info) { std::longjmp(*static_cast<std::jmp_buf*>(info->client_data), 1); };
    jpeg_destination_mgr target{bytes.data(), bytes.size(), [](j_compress_ptr) {},
                                [](j_compress_ptr) -> boolean { return FALSE; }, [](j_compress_ptr) {}};
    if (setjmp(failed) != 0) {
        jpeg_destroy_compress(&jpeg);
        return 0;
    }
    jpeg_create_compress(&jpeg);
    jpeg.dest = &target;
    jpeg.image_width = picture.cols;
    jpeg.image_height = picture.rows;
    jpeg.input_components = 3;
    jpeg.in_color_space = JCS_RGB;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, 75, TRUE);
    jpeg.optimize_coding = TRUE;
    // Colour at full resolution keeps thin outlines sharp.
    jpeg.comp_info[0].h_samp_factor = jpeg.comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(&jpeg, TRUE);
    for (int y = 0; y < picture.rows; ++y) {
        auto* row = const_cast<JSAMPROW>(picture.ptr(y));
        jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    return bytes.size() - target.free_in_buffer;
}

} // namespace

std::string jpegAddress(const cv::Mat& picture) {
    // No block of 8×8 pixels takes more than 6 bytes a pixel.
    std::vector<unsigned char> bytes(std::size_t{6} * (picture.cols + 8) * (picture.rows + 8) + 2048);
    const std::size_t length = compressInto(bytes, picture);
    if (length == 0)
        throw std::bad_alloc();
    return "data:image/jpeg;base64," + toBase64({reinterpret_cast<const char*>(bytes.data()), length});
}

} // namespace gyxel

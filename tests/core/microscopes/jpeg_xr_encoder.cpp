#include "tests/core/microscopes/jpeg_xr_encoder.h"

#include "core/base/shared_library.h"

#include <memory>
#include <stdexcept>

// Last, since its macros break the standard headers.
#include <JXRGlue.h>

namespace gyxel::test {

std::string encodeJpegXr(const cv::Mat& pixels, int format) {
    static const SharedLibrary library("libjxrglue.so.0", "encodes JPEG XR", "libjxr0");
    const auto require = [](ERR status) {
        if (Failed(status))
            throw std::runtime_error("jxrlib failed with " + std::to_string(status));
    };
    std::string file(4 * pixels.total() * pixels.elemSize() + 4096, '\0');
    WMPStream* stream = nullptr;
    PKImageEncode* encoder = nullptr;
    require(library.find<decltype(CreateWS_Memory)>("CreateWS_Memory")(&stream, file.data(), file.size()));
    require(library.find<ERR(PKImageEncode**)>("PKImageEncode_Create_WMP")(&encoder));
    const auto settings = std::make_unique<CWMIStrCodecParam>();
    settings->cfColorFormat = pixels.channels() == 1 ? Y_ONLY : YUV_444;
    settings->bdBitDepth = BD_LONG;
    settings->olOverlap = OL_ONE;
    settings->uiDefaultQPIndex = 1;
    require(encoder->Initialize(encoder, stream, settings.get(), sizeof(CWMIStrCodecParam)));
    require(encoder->SetPixelFormat(
        encoder, {0x6FDDC324, 0x4E03, 0x4BFE, {0xB1, 0x85, 0x3D, 0x77, 0x76, 0x8D, 0xC9, static_cast<U8>(format)}}));
    require(encoder->SetSize(encoder, pixels.cols, pixels.rows));
    require(encoder->WritePixels(encoder, pixels.rows, pixels.data, static_cast<U32>(pixels.step[0])));
    file.resize(encoder->WMP.nOffImage + encoder->WMP.nCbImage);
    require(encoder->Release(&encoder));
    return file;
}

} // namespace gyxel::test

#include "core/files/strided/strided_plane.h"

#include "core/files/reader/pixel_rules.h"

#include <algorithm>

namespace gyxel {

cv::Mat readBox(const StridedPlane& plane, cv::Rect box, ReadDiagnostics& diagnostics) {
    const SampleFormat format{plane.format.number, plane.format.bytes, plane.bytes.order};
    const std::uint64_t lastRow = plane.bytes.items(0, box.br().y - 1, plane.rowStep).bytes.size();
    const std::uint64_t lastColumn = plane.bytes.items(0, box.br().x - 1, plane.pixelStep).bytes.size();
    plane.bytes.slice(std::ranges::max(plane.offsets), lastRow + lastColumn + format.bytes);
    if (plane.pixelStep % format.bytes != 0)
        refuseUnsupported("an image that mixes samples of several sizes in one pixel");
    const int samples = static_cast<int>(plane.offsets.size());
    cv::Mat pixels = newPixels(box.size(), CV_MAKETYPE(format.depth(), samples));
    for (int y = 0; y < box.height; ++y) {
        const char* row = plane.bytes.bytes.data() + (box.y + y) * plane.rowStep + box.x * plane.pixelStep;
        for (int i = 0; i < samples; ++i)
            convertSamples(row + plane.offsets[i], static_cast<std::int64_t>(plane.pixelStep / format.bytes), format,
                           pixels.ptr(y) + i * pixels.elemSize1(), samples, box.width);
    }
    return pixels.depth() == CV_64F ? narrowed(pixels, format.number != SampleFormat::Number::Real, diagnostics)
                                    : pixels;
}

} // namespace gyxel

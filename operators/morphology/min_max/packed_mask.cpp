#include "operators/morphology/min_max/packed_mask.h"

#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/morphology/min_max/element_extremum.h"

#include <array>
#include <atomic>

namespace gyxel::morphology {

bool extremumOverPackedMask(const cv::Mat& pixels, const Element& element, Extremum extremum, cv::Mat& target,
                            Progress& progress) {
    constexpr int slabs = 8;
    constexpr int grain = 16;
    const int slabHeight = (pixels.rows + slabs - 1) / slabs;
    const cv::Rect reach = element.bounds() | cv::Rect(0, 0, 1, 1);
    const RowExtremum combine(extremum, Lanes::Bits);
    std::vector<std::uint8_t> outside(pixels.cols);
    combine.fillNeutral(outside.data(), pixels.cols);

    Patch packed{cv::Mat(slabHeight + reach.height - 1, pixels.cols, CV_8U), {0, reach.y}};
    std::atomic<bool> binary = true;
    forEachBand(packed.samples.rows, grain, progress, [&](int begin, int end) {
        for (int row = begin; row < end && binary; ++row) {
            std::array<const std::uint8_t*, slabs> rows{};
            for (int slab = 0; slab < slabs; ++slab) {
                const int y = slab * slabHeight + row + reach.y;
                rows[slab] = y >= 0 && y < pixels.rows ? pixels.ptr(y) : outside.data();
            }
            if (!packEightRows(packed.samples.ptr(row), rows.data(), pixels.cols))
                binary = false;
        }
    });
    if (!binary)
        return false;

    cv::Mat extrema = newPixels({pixels.cols, slabHeight}, CV_8U);
    extremumOverElement(packed, element, combine, extrema, progress);
    forEachBand(pixels.rows, slabs * grain, progress, [&](int begin, int end) {
        for (int y = begin; y < end; ++y)
            unpackRow(target.ptr(y), extrema.ptr(y % slabHeight), y / slabHeight, pixels.cols);
    });
    return true;
}

} // namespace gyxel::morphology

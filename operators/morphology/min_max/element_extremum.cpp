#include "operators/morphology/min_max/element_extremum.h"

#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/common/levels.h"
#include "operators/common/samples.h"
#include "operators/morphology/min_max/chord_tables.h"
#include "operators/morphology/min_max/van_herk.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <limits>

namespace gyxel::morphology {
namespace {

/// As many as a disc of radius 2 has.
constexpr int mostDirectOffsets = 13;

bool hasFewOffsets(const Element& element) {
    std::int64_t offsets = 0;
    for (const Chord& chord : element.chords())
        offsets += chord.length();
    return offsets <= mostDirectOffsets && (element.bounds() | cv::Rect(0, 0, 1, 1)).width <= 5;
}

/// Reads the source at each offset, which for a small element costs less than any table.
void extremumOverOffsets(const cv::Mat& source, const Element& element, const RowExtremum& combine, cv::Mat& target,
                         Progress& progress) {
    const std::ptrdiff_t bytes = combine.sampleBytes();
    // It takes the offsets that stay within the image for all columns from `begin` to `end` − 1.
    const auto writeColumns = [&](int y, int begin, int end) {
        std::array<const std::uint8_t*, mostDirectOffsets> rows;
        std::size_t count = 0;
        for (const Chord& chord : element.chords()) {
            if (y + chord.y < 0 || y + chord.y >= source.rows)
                continue;
            for (int x = std::max(chord.left, -begin); x <= std::min(chord.right, source.cols - end); ++x)
                rows[count++] = source.ptr(y + chord.y) + (begin + x) * bytes;
        }
        if (count > 0)
            combine(target.ptr(y) + begin * bytes, {rows.data(), count}, end - begin);
        else
            combine.fillNeutral(target.ptr(y) + begin * bytes, end - begin);
    };
    const int innerBegin = std::max(-element.bounds().x, 0);
    const int innerEnd = source.cols - std::max(element.bounds().br().x - 1, 0);
    constexpr int grain = 128;
    forEachBand(source.rows, grain, progress, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int x = 0, next = 0; x < source.cols; x = next) {
                next = x == innerBegin ? std::max(innerEnd, x + 1) : x + 1;
                writeColumns(y, x, next);
            }
        }
    });
}

void extremumOverElement(const Patch& source, const Element& element, const RowExtremum& combine, cv::Mat& target,
                         Progress& progress) {
    const std::vector<PeriodicPart> parts = splitPeriodically(element);
    // Each band also reads the rows around it, as many as the element is tall.
    const int grain = std::max(32, std::min(2 * element.bounds().height, target.rows / 2));
    forEachBand(target.rows, grain, progress, [&](int begin, int end) {
        Patch band{target.rowRange(begin, end), {0, begin}};
        for (int y = begin; y < end; ++y)
            combine.fillNeutral(target.ptr(y), target.cols);
        for (const auto& [line, starts] : parts) {
            const cv::Range rows(begin + starts.bounds().y, end + starts.bounds().br().y - 1);
            combineChords(extremumOverLine(source, line, rows, combine), starts, combine, band, progress);
        }
    });
}

/// For uint8 `pixels` that hold only 0 and 255; returns false if they hold anything else. The mask is cut into eight
/// horizontal slabs, one for each bit of a byte, so that no shift crosses a byte.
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

/// Combines 0 into each pixel from which some offset within `bounds` leaves the image.
void combineWithBackground(cv::Mat& levels, cv::Rect bounds, const RowExtremum& combine) {
    const int left = std::clamp(-bounds.x, 0, levels.cols);
    const int right = std::clamp(bounds.br().x - 1, 0, levels.cols);
    const std::vector<std::uint8_t> zeros(levels.cols * levels.elemSize());
    for (int y = 0; y < levels.rows; ++y) {
        const bool wholeRow = y + bounds.y < 0 || y + bounds.br().y > levels.rows;
        combine.into(levels.ptr(y), zeros.data(), wholeRow ? levels.cols : left);
        combine.into(levels.ptr(y) + (levels.cols - right) * levels.elemSize(), zeros.data(), right);
    }
}

} // namespace

cv::Mat extremumOver(const cv::Mat& pixels, const Element& element, Extremum extremum, Border border,
                     Progress& progress) {
    CV_Assert(pixels.channels() == 1);
    using Limits = std::numeric_limits<std::int32_t>;
    // Floats can be compared as they are, unless there is NaN among them.
    const bool needsLevels = !allFinite(pixels);
    const cv::Mat levels =
        needsLevels ? toLevels(pixels, extremum == Extremum::Minimum ? Limits::max() : Limits::min()) : pixels;
    const Element reachable = element.clipped(pixels.size());
    const RowExtremum combine = RowExtremum::ofLevels(extremum, levels.depth());

    cv::Mat result = newPixels(levels.size(), levels.type());
    if (hasFewOffsets(reachable))
        extremumOverOffsets(levels, reachable, combine, result, progress);
    else if (levels.depth() != CV_8U || !extremumOverPackedMask(levels, reachable, extremum, result, progress))
        extremumOverElement({levels, {}}, reachable, combine, result, progress);
    if (border == Border::Background)
        combineWithBackground(result, element.bounds(), combine);
    return needsLevels ? fromLevels(result, pixels) : result;
}

} // namespace gyxel::morphology

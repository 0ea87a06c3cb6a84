#include "core/base/parallel.h"
#include "operators/skeleton/lines/scan.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/skeleton/lines/scan_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::skeleton::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Tag>
HWY_INLINE BitPlane::Word wordOf(Tag tag, hn::Mask<Tag> mask) {
    static_assert(std::endian::native == std::endian::little);
    BitPlane::Word bits = 0;
    hn::StoreMaskBits(tag, mask, reinterpret_cast<std::uint8_t*>(&bits));
    return bits;
}

/// Marks the object and the critical points of 64 pixels. Reads one pixel beyond them on each side.
template <class T>
HWY_INLINE void scanWord(const T* above, const T* row, const T* below, CriticalPoint kind, BitPlane::Word& object,
                         BitPlane::Word& critical) {
    const hn::CappedTag<T, 64> tag;
    BitPlane::Word inside = 0;
    BitPlane::Word marked = 0;
    for (std::size_t x = 0; x < 64; x += hn::Lanes(tag)) {
        const auto centre = hn::LoadU(tag, row + x);
        inside |= wordOf(tag, hn::Gt(centre, hn::Zero(tag))) << x;
        if (kind == CriticalPoint::None)
            continue;
        const auto northWest = hn::Gt(hn::LoadU(tag, above + x - 1), centre);
        const auto north = hn::Gt(hn::LoadU(tag, above + x), centre);
        const auto northEast = hn::Gt(hn::LoadU(tag, above + x + 1), centre);
        const auto west = hn::Gt(hn::LoadU(tag, row + x - 1), centre);
        const auto lowEast = hn::Lt(hn::LoadU(tag, row + x + 1), centre);
        const auto lowSouthWest = hn::Lt(hn::LoadU(tag, below + x - 1), centre);
        const auto lowSouth = hn::Lt(hn::LoadU(tag, below + x), centre);
        const auto lowSouthEast = hn::Lt(hn::LoadU(tag, below + x + 1), centre);
        if (kind == CriticalPoint::Maximum) {
            const auto before = hn::Or(hn::Or(northWest, north), hn::Or(northEast, west));
            const auto after = hn::And(hn::And(lowEast, lowSouthWest), hn::And(lowSouth, lowSouthEast));
            marked |= wordOf(tag, hn::AndNot(before, after)) << x;
            continue;
        }
        // The four terms of Yokoi's number, of which a saddle has two or more.
        const auto a = hn::AndNot(north, hn::Or(northEast, hn::Not(lowEast)));
        const auto b = hn::AndNot(hn::And(lowSouthEast, lowSouth), lowEast);
        const auto c = hn::And(lowSouth, hn::Or(hn::Not(lowSouthWest), west));
        const auto d = hn::AndNot(west, hn::Or(northWest, north));
        marked |= wordOf(tag, hn::Or(hn::Or(hn::And(a, b), hn::And(c, d)), hn::And(hn::Or(a, b), hn::Or(c, d)))) << x;
    }
    object = inside;
    critical = marked & inside;
}

template <class T>
void scanRows(const cv::Mat& pixels, int begin, int end, CriticalPoint kind, MapScan& scan) {
    const int width = pixels.cols;
    const std::vector<T> outside(width);
    for (int y = begin; y < end; ++y) {
        const T* above = y > 0 ? pixels.ptr<T>(y - 1) : outside.data();
        const T* row = pixels.ptr<T>(y);
        const T* below = y + 1 < pixels.rows ? pixels.ptr<T>(y + 1) : outside.data();
        const T* upcoming = pixels.ptr<T>(std::min(y + 2, pixels.rows - 1));
        BitPlane::Word* object = scan.object.row(y);
        BitPlane::Word* critical = scan.critical.row(y);
        for (int x = 0; x < width; x += 64, ++object, ++critical) {
            if (x > 0 && x + 64 < width) {
                for (std::size_t line = 0; line < 64; line += 64 / sizeof(T))
                    hwy::Prefetch(upcoming + x + line);
                scanWord(above + x, row + x, below + x, kind, *object, *critical);
                continue;
            }
            const auto padded = [&](const T* from) {
                const int first = std::max(x - 1, 0);
                std::array<T, 66> copy{};
                std::copy(from + first, from + std::min(x + 65, width), copy.data() + (first - x + 1));
                return copy;
            };
            const std::array rows{padded(above), padded(row), padded(below)};
            scanWord(&rows[0][1], &rows[1][1], &rows[2][1], kind, *object, *critical);
        }
    }
}

void scanBand(const cv::Mat& pixels, int begin, int end, CriticalPoint kind, MapScan& scan) {
    if (pixels.type() == CV_32S)
        scanRows<std::int32_t>(pixels, begin, end, kind, scan);
    else
        scanRows<std::uint16_t>(pixels, begin, end, kind, scan);
}

} // namespace
} // namespace gyxel::skeleton::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel::skeleton {
namespace {

HWY_EXPORT(scanBand);

} // namespace

MapScan scanMap(const cv::Mat& pixels, CriticalPoint kind, Progress& progress) {
    CV_Assert(pixels.type() == CV_16U || pixels.type() == CV_32S);
    MapScan scan{BitPlane(pixels.size()), BitPlane(pixels.size())};
    forEachBand(pixels.rows, 128, progress,
                [&](int begin, int end) { HWY_DYNAMIC_DISPATCH(scanBand)(pixels, begin, end, kind, scan); });
    return scan;
}

BitPlane objectOf(const cv::Mat& pixels, Progress& progress) {
    return scanMap(pixels, CriticalPoint::None, progress).object;
}

} // namespace gyxel::skeleton
#endif

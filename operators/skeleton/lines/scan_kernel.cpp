#include "core/base/parallel.h"
#include "operators/skeleton/lines/scan.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operators/skeleton/lines/scan_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gyxel::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Tag>
HWY_INLINE BitPlane::Word wordOf(Tag tag, hn::Mask<Tag> mask) {
    static_assert(std::endian::native == std::endian::little);
    BitPlane::Word bits = 0;
    hn::StoreMaskBits(tag, mask, reinterpret_cast<std::uint8_t*>(&bits));
    return bits;
}

/// Marks the object and, if `saddles` is given, the saddles of 64 pixels. Reads one pixel beyond them on each side.
template <class T>
HWY_INLINE void scanWord(const T* above, const T* row, const T* below, BitPlane::Word& object,
                         BitPlane::Word* saddles) {
    const hn::CappedTag<T, 64> tag;
    BitPlane::Word inside = 0;
    BitPlane::Word passes = 0;
    for (std::size_t x = 0; x < 64; x += hn::Lanes(tag)) {
        const auto centre = hn::LoadU(tag, row + x);
        inside |= wordOf(tag, hn::Gt(centre, hn::Zero(tag))) << x;
        if (!saddles)
            continue;
        const auto northWest = hn::Gt(hn::LoadU(tag, above + x - 1), centre);
        const auto north = hn::Gt(hn::LoadU(tag, above + x), centre);
        const auto northEast = hn::Gt(hn::LoadU(tag, above + x + 1), centre);
        const auto west = hn::Gt(hn::LoadU(tag, row + x - 1), centre);
        const auto lowEast = hn::Lt(hn::LoadU(tag, row + x + 1), centre);
        const auto lowSouthWest = hn::Lt(hn::LoadU(tag, below + x - 1), centre);
        const auto lowSouth = hn::Lt(hn::LoadU(tag, below + x), centre);
        const auto lowSouthEast = hn::Lt(hn::LoadU(tag, below + x + 1), centre);
        // The four terms of Yokoi's number, of which a saddle has two or more.
        const auto a = hn::AndNot(north, hn::Or(northEast, hn::Not(lowEast)));
        const auto b = hn::AndNot(hn::And(lowSouthEast, lowSouth), lowEast);
        const auto c = hn::And(lowSouth, hn::Or(hn::Not(lowSouthWest), west));
        const auto d = hn::AndNot(west, hn::Or(northWest, north));
        passes |= wordOf(tag, hn::Or(hn::Or(hn::And(a, b), hn::And(c, d)), hn::And(hn::Or(a, b), hn::Or(c, d)))) << x;
    }
    object = inside;
    if (saddles)
        *saddles = passes & inside;
}

template <class T>
void scanRows(const cv::Mat& pixels, int begin, int end, BitPlane& object, BitPlane* saddles) {
    const std::vector<T> outside(pixels.cols);
    for (int y = begin; y < end; ++y) {
        const std::array<const T*, 3> rows{y > 0 ? pixels.ptr<T>(y - 1) : outside.data(), pixels.ptr<T>(y),
                                           y + 1 < pixels.rows ? pixels.ptr<T>(y + 1) : outside.data()};
        BitPlane::Word* objectRow = object.row(y);
        BitPlane::Word* saddleRow = saddles ? saddles->row(y) : nullptr;
        for (int x = 0, width = pixels.cols; x < width; x += 64) {
            std::array<const T*, 3> from{rows[0] + x, rows[1] + x, rows[2] + x};
            std::array<std::array<T, 66>, 3> padded;
            if (x == 0 || x + 64 >= width) {
                const int first = std::max(x - 1, 0);
                for (int i = 0; i < 3; ++i) {
                    padded[i].fill(0);
                    std::copy(rows[i] + first, rows[i] + std::min(x + 65, width), padded[i].data() + (first - x + 1));
                    from[i] = padded[i].data() + 1;
                }
            }
            scanWord(from[0], from[1], from[2], objectRow[x / 64], saddleRow ? saddleRow + x / 64 : nullptr);
        }
    }
}

void scanBand(const cv::Mat& pixels, int begin, int end, BitPlane& object, BitPlane* saddles) {
    if (pixels.type() == CV_32S)
        scanRows<std::int32_t>(pixels, begin, end, object, saddles);
    else
        scanRows<std::uint16_t>(pixels, begin, end, object, saddles);
}

} // namespace
} // namespace gyxel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gyxel {
namespace {

HWY_EXPORT(scanBand);

void scanImage(const cv::Mat& pixels, BitPlane& object, BitPlane* saddles, Progress& progress) {
    CV_Assert(pixels.type() == CV_16U || pixels.type() == CV_32S);
    forEachBand(pixels.rows, 128, progress,
                [&](int begin, int end) { HWY_DYNAMIC_DISPATCH(scanBand)(pixels, begin, end, object, saddles); });
}

} // namespace

BitPlane objectOf(const cv::Mat& pixels, Progress& progress) {
    BitPlane object(pixels.size());
    scanImage(pixels, object, nullptr, progress);
    return object;
}

MapScan scanMap(const cv::Mat& map, Progress& progress) {
    MapScan scan{BitPlane(map.size()), BitPlane(map.size())};
    scanImage(map, scan.object, &scan.saddles, progress);
    return scan;
}

} // namespace gyxel
#endif

#include "operators/geodesy/reconstruction/reconstruction.h"

#include "core/base/parallel.h"
#include "operators/common/levels.h"
#include "operators/common/padded_grid.h"
#include "operators/geodesy/flood/level_queue.h"

#include <opencv2/core.hpp>

#include <unordered_set>

namespace gyxel::geodesy {
namespace {

/// Raises `marker` under `mask`, both laid out in `grid` with the lowest level in their margins, within some rows.
template <class T>
class Reconstruction {
public:
    Reconstruction(const PaddedGrid& grid, T* marker, const T* mask, Connectivity connectivity, cv::Range rows)
        : grid_(grid), marker_(marker), mask_(mask), connectivity_(connectivity), rows_(rows) {}

    /// Clips the marker, and carries it down the rows and back up. Queues the pixels that can still raise another.
    void scanTwice() {
        // The margin is read in place of the rows of other bands, which other threads are writing.
        const T* margin = marker_ + grid_.index(0, -1);
        for (int y = rows_.start; y < rows_.end; ++y)
            scanRow<1>(y, y > rows_.start ? marker_ + grid_.index(0, y - 1) : margin);
        for (int y = rows_.end - 1; y >= rows_.start; --y) {
            const int below = grid_.index(0, y + 1 < rows_.end ? y + 1 : -1);
            scanRow<-1>(y, marker_ + below);
            queueRow(y, below);
        }
    }

    void queueSeamAbove(int y) {
        queueRow(y - 1, grid_.index(0, y));
        queueRow(y, grid_.index(0, y - 1));
    }

    void flood(const Progress& progress) {
        T* const marker = marker_;
        const T* const mask = mask_;
        const std::span<const int> neighbours = grid_.neighbours(connectivity_);
        const int begin = grid_.index(0, rows_.start);
        const int end = grid_.index(0, rows_.end);
        for (std::vector<int> wave; queue_.pop(wave);) {
            progress.check();
            const auto level = static_cast<T>(queue_.level() ^ keyFlip);
            for (const int p : wave) {
                if (marker[p] != level)
                    continue;
                for (const int offset : neighbours) {
                    const int q = p + offset;
                    if (q < begin || q >= end)
                        continue;
                    const T raised = std::min(level, mask[q]);
                    if (marker[q] < raised) {
                        marker[q] = raised;
                        queue_.push(keyOf(raised), q);
                    }
                }
            }
        }
    }

private:
    /// Makes the highest level the lowest key.
    static constexpr std::uint32_t keyFlip = std::numeric_limits<T>::max();
    static std::uint32_t keyOf(T level) { return static_cast<std::uint32_t>(level) ^ keyFlip; }

    int diagonal() const { return connectivity_ == Connectivity::Eight ? 1 : 0; }

    template <int Direction>
    void scanRow(int y, const T* done) {
        T* row = marker_ + grid_.index(0, y);
        const T* limit = mask_ + grid_.index(0, y);
        const T* before = done - diagonal();
        const T* after = done + diagonal();
        const std::ptrdiff_t width = grid_.size().width;
        T carried = std::numeric_limits<T>::min();
        for (std::ptrdiff_t i = 0; i < width; ++i) {
            const std::ptrdiff_t x = Direction > 0 ? i : width - 1 - i;
            const T offered = std::max(std::max(row[x], done[x]), std::max(before[x], after[x]));
            carried = std::min(std::max(offered, carried), limit[x]);
            row[x] = carried;
        }
    }

    /// Queues the pixels of row `y` that can raise their right neighbour, or one in the row that starts at `other`.
    void queueRow(int y, int other) {
        const T* const marker = marker_;
        const T* const mask = mask_;
        const int slant = diagonal();
        const int start = grid_.index(0, y);
        for (int x = 0, width = grid_.size().width; x < width; ++x) {
            const T level = marker[start + x];
            const auto raises = [&](int q) { return static_cast<int>(marker[q] < std::min(level, mask[q])); };
            if (raises(start + x + 1) + raises(other + x - slant) + raises(other + x) + raises(other + x + slant) > 0)
                queue_.push(keyOf(level), start + x);
        }
    }

    const PaddedGrid& grid_;
    T* marker_;
    const T* mask_;
    Connectivity connectivity_;
    cv::Range rows_;
    LevelQueue<std::uint32_t> queue_;
};

template <class T>
void reconstructInBands(const PaddedGrid& grid, T* marker, const T* mask, Connectivity connectivity,
                        Progress& progress) {
    constexpr int bandRows = 128;
    const int height = grid.size().height;
    std::vector<std::uint8_t> startsBand(height);
    forEachBand(height, bandRows, progress, [&](int begin, int end) {
        startsBand[begin] = 1;
        Reconstruction<T> band(grid, marker, mask, connectivity, {begin, end});
        band.scanTwice();
        band.flood(progress);
    });
    progress.report(0.8);
    Reconstruction<T> whole(grid, marker, mask, connectivity, {0, height});
    for (int y = 1; y < height; ++y) {
        if (startsBand[y])
            whole.queueSeamAbove(y);
    }
    whole.flood(progress);
}

std::vector<cv::Rect> edgesOf(cv::Size size, Sides sides) {
    std::vector<cv::Rect> edges;
    if (sides.left)
        edges.emplace_back(0, 0, 1, size.height);
    if (sides.top)
        edges.emplace_back(0, 0, size.width, 1);
    if (sides.right)
        edges.emplace_back(size.width - 1, 0, 1, size.height);
    if (sides.bottom)
        edges.emplace_back(0, size.height - 1, size.width, 1);
    return edges;
}

cv::Mat reconstructFromBorder(const cv::Mat& pixels, Sides sides, By by, Connectivity connectivity,
                              Progress& progress) {
    double low = 0;
    double high = 0;
    cv::minMaxLoc(pixels, &low, &high);
    cv::Mat marker = newPixels(pixels.size(), pixels.type());
    marker = cv::Scalar(by == By::Dilation ? std::min(low, 0.0) : high);
    for (const cv::Rect& edge : edgesOf(pixels.size(), sides))
        pixels(edge).copyTo(marker(edge));
    return reconstruct(marker, pixels, by, connectivity, progress);
}

} // namespace

cv::Mat reconstruct(const cv::Mat& marker, const cv::Mat& mask, By by, Connectivity connectivity, Progress& progress) {
    CV_Assert(marker.size() == mask.size() && marker.type() == mask.type());
    if (isBinary(mask) && isBinary(marker)) {
        using Phase = Components::Phase;
        const Components components(mask, by == By::Dilation ? Phase::Object : Phase::Background, connectivity,
                                    progress);
        return components.keep(components.meet(marker), progress);
    }
    const Order order = by == By::Dilation ? Order::Upright : Order::Inverted;
    const PaddedGrid grid(mask.size());
    cv::Mat limit = grid.wrap(toLevels(mask), lowestLevel(mask), order);
    cv::Mat result = grid.wrap(toLevels(marker), lowestLevel(mask), order);
    visitLevels(result,
                [&]<class T>(T) { reconstructInBands(grid, result.ptr<T>(), limit.ptr<T>(), connectivity, progress); });
    limit.release();
    return fromLevels(grid.unwrap(result, order), mask);
}

cv::Mat fillHoles(const cv::Mat& pixels, Connectivity connectivity, Progress& progress) {
    if (!isBinary(pixels))
        return reconstructFromBorder(pixels, {}, By::Erosion, opposite(connectivity), progress);
    const Components background(pixels, Components::Phase::Background, opposite(connectivity), progress);
    return background.keep(background.touchBorder(), progress);
}

cv::Mat clearBorder(const cv::Mat& pixels, Connectivity connectivity, Progress& progress, Sides sides) {
    if (!isBinary(pixels))
        return excess(pixels, reconstructFromBorder(pixels, sides, By::Dilation, connectivity, progress));
    const Components objects(pixels, Components::Phase::Object, connectivity, progress);
    std::vector<bool> inner = objects.touchBorder(sides);
    inner.flip();
    return objects.keep(inner, progress);
}

cv::Mat clearBorderLabels(const cv::Mat& labels, Sides sides) {
    std::unordered_set<std::int32_t> touching;
    for (const cv::Rect& edge : edgesOf(labels.size(), sides)) {
        const cv::Mat_<std::int32_t> line = labels(edge);
        touching.insert(line.begin(), line.end());
    }
    cv::Mat result = newPixels(labels.size(), CV_32S);
    for (int y = 0; y < labels.rows; ++y) {
        const auto* in = labels.ptr<std::int32_t>(y);
        auto* out = result.ptr<std::int32_t>(y);
        for (int x = 0; x < labels.cols; ++x)
            out[x] = x > 0 && in[x] == in[x - 1] ? out[x - 1] : touching.contains(in[x]) ? 0 : in[x];
    }
    return result;
}

} // namespace gyxel::geodesy

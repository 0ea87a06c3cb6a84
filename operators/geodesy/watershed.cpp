#include "operators/geodesy/watershed.h"

#include "operators/geodesy/flood/frame.h"
#include "operators/geodesy/flood/level_queue.h"
#include "operators/geodesy/levels.h"

#include <opencv2/core.hpp>

#include <numeric>

namespace gyxel {
namespace {

/// The label of what water may not enter.
constexpr std::int32_t dam = std::numeric_limits<std::int32_t>::min();

/// Brings together the pixels of each stretch of indices that fits in the cache, and keeps their order within it.
void groupByPlace(std::vector<int>& pixels, int indexCount) {
    constexpr int stretch = 1 << 16;
    const std::size_t stretches = indexCount / stretch + 1;
    if (pixels.size() < 4 * stretches)
        return;
    std::vector<int> places(stretches + 1);
    for (const int p : pixels)
        ++places[p / stretch + 1];
    std::partial_sum(places.begin(), places.end(), places.begin());
    std::vector<int> grouped(pixels.size());
    for (const int p : pixels)
        grouped[places[p / stretch]++] = p;
    pixels.swap(grouped);
}

class BasinFlood {
public:
    BasinFlood(const Frame& frame, const cv::Mat& relief, cv::Mat& labels, Connectivity connectivity,
               Progress& progress)
        : frame_(frame), ranks_(frame.wrap(toLevels(relief), 0)), labelArray_(labels),
          labels_(labels.ptr<std::int32_t>()), connectivity_(connectivity), pace_(progress, frame.size().area()) {}

    void run() {
        const auto touchesDryLand = [&](int p) {
            return std::ranges::any_of(frame_.neighbours(connectivity_), [&](int to) { return labels_[p + to] == 0; });
        };
        frame_.forEachPixel([&](int p) {
            if (labels_[p] != 0 && labels_[p] != dam && touchesDryLand(p))
                shore_.push(ranks_[p], p);
        });
        while (shore_.pop(waves_[0])) {
            groupByPlace(waves_[0], frame_.count());
            floodLevel();
        }
    }

private:
    static constexpr unsigned sideTime = 5;
    static constexpr unsigned cornerTime = 7;

    /// Spreads the first wave over all that lies no higher, and labels the shore around it.
    void floodLevel() {
        for (unsigned time = sideTime, lastWave = 0; time - lastWave <= cornerTime; ++time) {
            std::vector<int>& reached = waves_[time % waves_.size()];
            frame_.forEachAhead(waves_[(time - sideTime) % waves_.size()], labelArray_, ranks_.levels(),
                                [&](int p) { crossSides(p, reached); });
            std::vector<int>& oldest = waves_[(time - cornerTime) % waves_.size()];
            frame_.forEachAhead(oldest, labelArray_, ranks_.levels(), [&](int p) { crossCorners(p, reached); });
            oldest.clear();
            if (!reached.empty())
                lastWave = time;
        }
    }

    void crossSides(int p, std::vector<int>& reached) {
        pace_.step();
        for (const int offset : frame_.neighbours(Connectivity::Four)) {
            if (labels_[p + offset] == 0)
                claim(p + offset, labels_[p], reached);
        }
    }

    /// Under 4-connectivity, water turns a corner only past a pixel that it has flooded.
    void crossCorners(int p, std::vector<int>& reached) {
        const auto flooded = [&](int q) { return labels_[q] == labels_[p] && ranks_[q] <= shore_.level(); };
        for (const int row : {-frame_.stride(), frame_.stride()}) {
            for (const int column : {-1, 1}) {
                if (labels_[p + row + column] == 0 &&
                    (connectivity_ == Connectivity::Eight || flooded(p + row) || flooded(p + column)))
                    claim(p + row + column, labels_[p], reached);
            }
        }
    }

    void claim(int p, std::int32_t label, std::vector<int>& reached) {
        labels_[p] = label;
        if (ranks_[p] <= shore_.level())
            reached.push_back(p);
        else
            shore_.push(ranks_[p], p);
    }

    const Frame& frame_;
    Ranks ranks_;
    cv::Mat labelArray_;
    std::int32_t* labels_;
    Connectivity connectivity_;
    Pace pace_;
    LevelQueue<std::uint32_t> shore_;
    /// The pixels flooded at each of the latest times.
    std::array<std::vector<int>, cornerTime + 1> waves_;
};

} // namespace

cv::Mat watershed(const cv::Mat& relief, const cv::Mat& markers, const cv::Mat& mask, Connectivity connectivity,
                  Progress& progress) {
    CV_Assert(markers.type() == CV_32S);
    const Frame frame(relief.size());
    cv::Mat array = frame.wrap(markers, dam);
    auto* labels = array.ptr<std::int32_t>();
    for (int y = 0; y < mask.rows; ++y) {
        std::int32_t* row = labels + frame.index(0, y);
        std::transform(row, row + mask.cols, mask.ptr(y), row,
                       [](std::int32_t label, std::uint8_t open) { return open ? label : dam; });
    }
    BasinFlood(frame, relief, array, connectivity, progress).run();
    if (!mask.empty())
        std::replace(labels, labels + frame.count(), dam, 0);
    return frame.unwrap(array);
}

cv::Mat withWatershedLines(const cv::Mat& basins, const cv::Mat& relief, const cv::Mat& markers,
                           Connectivity connectivity) {
    const Frame frame(basins.size());
    const Ranks ranks(frame.wrap(toLevels(relief), 0));
    const cv::Mat marked = frame.wrap(nonZero(markers), 0);
    cv::Mat array = frame.wrap(basins, 0);
    auto* labels = array.ptr<std::int32_t>();
    frame.forEachPixel([&](int p) {
        const auto yieldsTo = [&](int offset) {
            const int q = p + offset;
            return labels[q] != labels[p] && labels[q] != 0 &&
                   (marked.data[q] || std::pair(ranks[p], p) > std::pair(ranks[q], q));
        };
        if (!marked.data[p] && std::ranges::any_of(frame.neighbours(connectivity), yieldsTo))
            labels[p] = 0;
    });
    return frame.unwrap(array);
}

} // namespace gyxel

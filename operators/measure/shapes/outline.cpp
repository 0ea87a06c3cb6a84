#include "operators/measure/shapes/outline.h"

#include "core/base/error.h"
#include "core/base/limits.h"

#include <algorithm>
#include <array>
#include <climits>
#include <cstring>

namespace gyxel::measure {
namespace {

/// The first x from `x` on whose pixel is not `value`, or `width`.
template <class T>
int endOfRun(const T* row, int x, int width, T value) {
    constexpr int lanes = 16 / sizeof(T);
    std::array<T, lanes> same;
    same.fill(value);
    while (x + lanes <= width && std::memcmp(row + x, same.data(), sizeof same) == 0)
        x += lanes;
    while (x < width && row[x] == value)
        ++x;
    return x;
}

template <class T>
void findRuns(const cv::Mat& objects, Outlines& outlines, Progress& progress) {
    // An estimate for one run, its outline points, and the data that callers derive from them.
    constexpr double bytesPerRun = 160;
    outlines.rowStart.push_back(0);
    for (int y = 0; y < objects.rows; ++y) {
        const T* row = objects.ptr<T>(y);
        for (int x = endOfRun(row, 0, objects.cols, T{}); x < objects.cols; x = endOfRun(row, x, objects.cols, T{})) {
            const int begin = x;
            x = endOfRun(row, x, objects.cols, row[x]);
            outlines.runs.push_back({begin, x});
        }
        outlines.rowStart.push_back(static_cast<int>(outlines.runs.size()));
        if (y % 256 == 0) {
            progress.check();
            checkMemory(bytesPerRun * static_cast<double>(outlines.runs.size()), "the outline of this mask");
        }
    }
}

/// The first run of row `y` that ends at `x` or beyond.
OutlinedRun& runReaching(Outlines& outlines, int x, int y) {
    return *std::ranges::lower_bound(outlines.runs.begin() + outlines.rowStart[y],
                                     outlines.runs.begin() + outlines.rowStart[y + 1], x, {}, &OutlinedRun::end);
}

/// Traces one loop along the pixel sides, starting downward from the top left corner of pixel `start`.
template <class T>
void traceLoop(const cv::Mat& objects, cv::Point start, int run, Outlines& outlines) {
    enum Heading { Down, Right, Up, Left };
    static const std::array<cv::Point, 4> move{{{0, 1}, {1, 0}, {0, -1}, {-1, 0}}};
    static const std::array<cv::Point, 4> aheadLeft{{{0, 0}, {0, -1}, {-1, -1}, {-1, 0}}};
    const cv::Rect bounds({}, objects.size());
    const T object = objects.at<T>(start);
    const auto isObject = [&](cv::Point p) { return bounds.contains(p) && objects.at<T>(p) == object; };

    const auto first = static_cast<int>(outlines.points.size());
    cv::Point corner = start + move[Down];
    int heading = Down;
    do {
        const int right = (heading + 3) % 4;
        const int next = isObject(corner + aheadLeft[right])     ? right
                         : isObject(corner + aheadLeft[heading]) ? heading
                                                                 : (heading + 1) % 4;
        if (outlines.points.size() >= INT_MAX / 2)
            throw Error("the outline of this mask is too long; crop it, or clean it with area_threshold");
        const auto point = static_cast<int>(outlines.points.size());
        outlines.points.push_back(cv::Point2f(corner) - cv::Point2f(0.5F, 0.5F) +
                                  cv::Point2f(move[next] - move[heading]) * 0.25F);
        if (next == Down)
            runReaching(outlines, corner.x + 1, corner.y).leftPoint = point;
        else if (next == Up)
            runReaching(outlines, corner.x, corner.y - 1).rightPoint = point;
        corner += move[next];
        heading = next;
    } while (heading != Down || corner != start + move[Down]);
    outlines.loops.push_back({first, static_cast<int>(outlines.points.size()) - first, run});
}

template <class T>
Outlines traceLoops(const cv::Mat& objects, Progress& progress) {
    Outlines outlines;
    findRuns<T>(objects, outlines, progress);
    outlines.points.reserve(outlines.runs.size() * 9 / 2);
    for (int y = 0; y < objects.rows; ++y) {
        progress.check();
        for (int run = outlines.rowStart[y]; run < outlines.rowStart[y + 1]; ++run) {
            if (outlines.runs[run].leftPoint < 0)
                traceLoop<T>(objects, {outlines.runs[run].begin, y}, run, outlines);
        }
    }
    return outlines;
}

} // namespace

const Loop& Outlines::loopOf(int point) const {
    return *std::prev(std::ranges::upper_bound(loops, point, {}, &Loop::first));
}

Outlines traceOutlines(const cv::Mat& objects, Progress& progress) {
    return objects.depth() == CV_8U ? traceLoops<std::uint8_t>(objects, progress)
                                    : traceLoops<std::int32_t>(objects, progress);
}

} // namespace gyxel::measure

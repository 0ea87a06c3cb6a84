#include "operators/general/smoothing/smoothing.h"

#include "core/base/parallel.h"
#include "operators/common/blocks.h"
#include "operators/common/samples.h"
#include "operators/common/slice_filters.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <functional>

// A running sum that subtracts the sample which leaves the window never recovers from a huge value or from NaN. So a
// line is cut into blocks as long as the window, and each window is the end of one block plus the start of the next
// (van Herk 1992). Nothing is subtracted, and a sample reaches only the windows that hold it.

namespace gyxel::general {
namespace {

int mirrored(int index, int length) {
    return cv::borderInterpolate(index, length, cv::BORDER_REFLECT);
}

/// Writes the mean of each window of `side` × `side` pixels, given the sums of its columns.
template <class Real>
void averageAlongRow(const std::vector<double>& columnSums, int side, Real* means, std::vector<double>& blockEnds) {
    const int count = static_cast<int>(columnSums.size()) - side + 1;
    const double scale = 1.0 / side / side;
    for (int first = 0; first < count; first += side) {
        double sum = 0;
        for (int i = side - 1; i >= 0; --i)
            blockEnds[i] = sum += columnSums[first + i];
        sum = 0;
        for (int i = 0; i < std::min(side, count - first); ++i) {
            sum += i > 0 ? columnSums[first + side + i - 1] : 0;
            means[first + i] = static_cast<Real>((blockEnds[i] + sum) * scale);
        }
    }
}

/// Fills the rows from `begin` to `end` − 1 of `means`, in the columns of `strip`. `begin` starts a block.
template <class Real>
void averageStrip(const cv::Mat& reals, int radius, int begin, int end, cv::Range strip, cv::Mat& means) {
    const int side = 2 * radius + 1;
    std::vector<int> columns(strip.size() + side - 1);
    for (int i = 0; i < std::ssize(columns); ++i)
        columns[i] = mirrored(strip.start + i - radius, reals.cols);
    std::vector<double> sums(columns.size());
    const auto addRow = [&](int y) {
        const Real* row = reals.ptr<Real>(mirrored(y - radius, reals.rows));
        for (std::size_t i = 0; i < sums.size(); ++i)
            sums[i] += row[columns[i]];
    };
    std::vector<std::vector<double>> blockEnds(std::min(side, end - begin));
    std::vector<double> scratch(side);
    for (int first = begin; first < end; first += side) {
        const int count = std::min(side, end - first);
        std::ranges::fill(sums, 0);
        for (int i = side - 1; i >= 0; --i) {
            addRow(first + i);
            if (i < count)
                blockEnds[i] = sums;
        }
        std::ranges::fill(sums, 0);
        for (int i = 0; i < count; ++i) {
            if (i > 0)
                addRow(first + side + i - 1);
            std::ranges::transform(blockEnds[i], sums, blockEnds[i].begin(), std::plus());
            averageAlongRow(blockEnds[i], side, means.ptr<Real>(first + i) + strip.start, scratch);
        }
    }
}

/// For integers whose sums fit in int32, and so can be subtracted from without loss.
cv::Mat meanByRunningSums(const cv::Mat& integers, int side, Progress& progress) {
    cv::Mat means = newPixels(integers.size(), CV_32FC(integers.channels()));
    const auto scaled = [scale = 1.0 / side / side](int sum, int /*same*/) { return static_cast<float>(sum * scale); };
    // A band is a view, through which the filter sees the rows around it.
    forEachBand(integers.rows, std::max(4 * side, 32), progress, [&](int begin, int end) {
        cv::Mat sums;
        cv::boxFilter(integers.rowRange(begin, end), sums, CV_32S, {side, side}, {-1, -1}, false, cv::BORDER_REFLECT);
        combineInBlocks(sums.ptr<int>(), sums.ptr<int>(), means.ptr<float>(begin), sums.total() * sums.channels(),
                        scaled);
    });
    return means;
}

} // namespace

cv::Mat boxMean(const cv::Mat& pixels, int radius, int slices) {
    const int side = 2 * radius + 1;
    Progress uncancelled;
    if (slices > 1) {
        // Sums of doubles, so that the mean of equal values is exactly that value.
        const cv::Mat flat = mapSlices(pixels, slices, uncancelled,
                                       [&](const cv::Mat& slice) { return atDepth(boxMean(slice, radius), CV_64F); });
        return atDepth(filterAlongZ(flat, slices, std::vector(side, 1.0 / side), uncancelled),
                       pixels.depth() == CV_32S ? CV_64F : CV_32F);
    }
    if (pixels.depth() <= CV_16U && side <= std::min({pixels.rows, pixels.cols, 181}))
        return meanByRunningSums(isolated(pixels), side, uncancelled);
    const int stripWidth = std::max(2048, 4 * side);
    return mapChannels(asReals(pixels), [&](const cv::Mat& reals) {
        cv::Mat means = newPixels(reals.size(), reals.type());
        const auto average = reals.depth() == CV_32F ? averageStrip<float> : averageStrip<double>;
        forEachBand((reals.rows + side - 1) / side, 1 + 64 / side, uncancelled, [&](int begin, int end) {
            for (int x = 0; x < reals.cols; x += stripWidth)
                average(reals, radius, begin * side, std::min(end * side, reals.rows),
                        {x, std::min(x + stripWidth, reals.cols)}, means);
        });
        return means;
    });
}

cv::Mat roundedBoxMean(const cv::Mat& pixels, int radius, int slices) {
    // OpenCV divides with few digits, which are enough only for small squares.
    if (slices > 1 || pixels.depth() > CV_16U || radius > 2 || std::min(pixels.rows, pixels.cols) < 2 * radius + 1)
        return atDepth(boxMean(pixels, radius, slices), pixels.depth());
    const cv::Mat source = isolated(pixels);
    cv::Mat means = newPixels(pixels.size(), pixels.type());
    forEachRowBand(source, [&](cv::Range rows) {
        cv::blur(source.rowRange(rows), means.rowRange(rows), {2 * radius + 1, 2 * radius + 1}, {-1, -1},
                 cv::BORDER_REFLECT);
    });
    return means;
}

} // namespace gyxel::general

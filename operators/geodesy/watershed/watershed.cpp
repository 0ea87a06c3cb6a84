#include "operators/geodesy/watershed/watershed.h"

#include "operators/common/levels.h"
#include "operators/common/lines.h"
#include "operators/geodesy/flood/ranks.h"
#include "operators/geodesy/watershed/basin_flood.h"

#include <opencv2/core.hpp>

namespace gyxel::geodesy {

cv::Mat watershed(const cv::Mat& relief, const cv::Mat& markers, const cv::Mat& mask, Adjacency adjacency,
                  Progress& progress) {
    CV_Assert(markers.type() == CV_32S);
    const PaddedGrid grid(relief.size(), adjacency);
    cv::Mat array = grid.wrap(markers, blocked);
    forEachLine(mask.rows, progress, [&](int y) {
        std::int32_t* row = array.ptr<std::int32_t>() + grid.rowStart(y);
        std::transform(row, row + mask.cols, mask.ptr(y), row,
                       [](std::int32_t label, std::uint8_t open) { return open ? label : blocked; });
    });
    cv::Mat levels = grid.wrap(toLevels(relief), 0);
    floodBasins(grid, levels, array, adjacency, progress);
    return grid.unwrapInPlace(array);
}

cv::Mat withWatershedLines(const cv::Mat& basins, const cv::Mat& relief, const cv::Mat& markers, Adjacency adjacency) {
    const PaddedGrid grid(basins.size(), adjacency);
    const Ranks ranks(grid.wrap(toLevels(relief), 0));
    const cv::Mat marked = grid.wrap(nonZero(markers), 0);
    cv::Mat array = grid.wrap(basins, 0);
    auto* labels = array.ptr<std::int32_t>();
    grid.forEachPixel([&](int p) {
        const auto yieldsTo = [&](int offset) {
            const int q = p + offset;
            return labels[q] != labels[p] && labels[q] != 0 &&
                   (marked.data[q] || std::pair(ranks[p], p) > std::pair(ranks[q], q));
        };
        if (!marked.data[p] && std::ranges::any_of(grid.neighbours(adjacency), yieldsTo))
            labels[p] = 0;
    });
    return grid.unwrapInPlace(array);
}

} // namespace gyxel::geodesy

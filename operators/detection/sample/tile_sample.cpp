#include "operators/detection/sample/tile_sample.h"

#include "operators/common/quantile.h"

#include <opencv2/imgproc.hpp>

namespace gyxel::detection {
namespace {

/// The lowest or the highest value, if it fills a patch of the mosaic and is rare in the usual patch that it does not
/// fill. A background that is clipped to one value is common in all of them.
std::optional<double> paddingValue(const cv::Mat& mosaic, cv::Size patch) {
    double least = 0;
    double most = 0;
    cv::minMaxLoc(mosaic, &least, &most);
    for (const double value : {least, most}) {
        bool fillsOne = false;
        std::vector<float> shares;
        for (int y = 0; y + patch.height <= mosaic.rows; y += patch.height) {
            for (int x = 0; x + patch.width <= mosaic.cols; x += patch.width) {
                const int count = cv::countNonZero(mosaic(cv::Rect({x, y}, patch)) == value);
                fillsOne = fillsOne || count == patch.area();
                if (count < patch.area())
                    shares.push_back(static_cast<float>(count) / static_cast<float>(patch.area()));
            }
        }
        if (fillsOne && !shares.empty() && quantile(shares, 0.25) < 0.01)
            return value;
    }
    return std::nullopt;
}

} // namespace

SampleArea findSampleOnTile(const Call& call, const Tile& tile, const cv::Mat& grey, const cv::Mat& region) {
    SampleArea area = pixelsWithNumbers(grey, region);
    const auto findPadding = [&] { return tile.isSample ? paddingValue(grey, tile.patch) : std::nullopt; };
    if (const std::optional<double> padding = foundOnce(call, "padding", findPadding)) {
        // A saturated object has the same value, but is narrower.
        cv::Mat flat = grey == *padding;
        cv::morphologyEx(flat, flat, cv::MORPH_OPEN, cv::Mat::ones(33, 33, CV_8U));
        area.hasPadding = cv::countNonZero(flat & area.mask) > 0;
        area.mask.setTo(0, flat);
    }
    if (!tile.isSample) {
        const int stated = region.empty() ? call.image().acquisition().dataBarRows.value_or(0) : 0;
        const int rows = call.isAuto("rows") ? grey.rows - stated : call.integer("rows") - tile.window.begin.y;
        area.mask.rowRange(std::clamp(rows, 0, grey.rows), grey.rows).setTo(0);
    }
    return area;
}

} // namespace gyxel::detection

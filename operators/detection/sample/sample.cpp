#include "operators/detection/sample/sample.h"

#include "core/values/pixels.h"
#include "core/values/row_bands.h"
#include "operators/common/missing_values.h"
#include "operators/detection/sample/lettering.h"
#include "operators/detection/sample/margins.h"

#include <opencv2/core.hpp>

namespace gyxel::detection {

SampleArea pixelsWithNumbers(const cv::Mat& grey, const cv::Mat& region) {
    cv::Mat1b sample = newPixels(grey.size(), CV_8U);
    if (region.empty())
        sample = 255;
    else
        region.copyTo(sample);
    SampleArea area{sample};
    if (grey.depth() == CV_32F) {
        const int before = cv::countNonZero(sample);
        sample &= pixelsWithData(grey);
        area.hasMissingValues = cv::countNonZero(sample) < before;
    }
    return area;
}

SampleArea findSample(const cv::Mat& grey, const cv::Mat& region, int rows, bool findsFieldStop, Progress& progress) {
    SampleArea area = pixelsWithNumbers(grey, region);
    cv::Mat1b sample = area.mask;
    cv::Mat1f values = newPixels(grey.size(), CV_32F);
    forEachRowBand(values, [&](cv::Range band) { grey.rowRange(band).convertTo(values.rowRange(band), CV_32F); });
    if (cv::countNonZero(sample) < sample.size().area())
        values.setTo(0, ~sample);
    if (rows < grey.rows) {
        sample.rowRange(rows, grey.rows) = 0;
        area.hasDataBar = true;
        // From here on, the top of the bar is the border of the image.
        sample = sample.rowRange(0, rows).clone();
        values = values.rowRange(0, rows).clone();
    }
    constexpr int smallestSide = 80;
    if (std::min(sample.rows, sample.cols) < smallestSide || cv::countNonZero(sample) == 0)
        return area;

    const auto narrowTo = [&](const cv::Mat& rest) {
        if (!rest.empty())
            rest.copyTo(sample);
        return !rest.empty();
    };
    area.hasPadding = narrowTo(withoutPadding(values, sample, progress));
    for (const cv::Rect& box : findLettering(values, sample, progress)) {
        sample(box) = 0;
        area.hasLettering = true;
    }
    area.hasSurroundings = findsFieldStop && region.empty() && narrowTo(withoutSurroundings(values, sample, progress));
    if (area.hasDataBar)
        sample.copyTo(area.mask.rowRange(0, sample.rows));
    return area;
}

} // namespace gyxel::detection

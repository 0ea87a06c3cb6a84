#include "operators/distance/maps/lengths.h"

#include "core/base/parallel.h"
#include "core/values/pixels.h"

#include <opencv2/core.hpp>

namespace gyxel {

cv::Mat lengthsOf(const cv::Mat& values, const Metric& metric, double pixelWidth, Progress& progress) {
    const double scale = metric.family() == Metric::Family::Euclidean ? 1 : metric.length(1) * pixelWidth;
    cv::Mat lengths = newPixels(values.size(), CV_32F);
    forEachBand(values.rows, 64, progress, [&](int begin, int end) {
        cv::Mat row;
        for (int y = begin; y < end; ++y) {
            values.row(y).convertTo(row, CV_64F);
            if (metric.family() == Metric::Family::Squared)
                cv::sqrt(row, row);
            row.convertTo(lengths.row(y), CV_32F, scale);
        }
    });
    return lengths;
}

} // namespace gyxel

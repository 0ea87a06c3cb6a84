#include "operators/general/stacks/projection.h"

#include "core/base/error.h"
#include "core/values/row_bands.h"
#include "operators/common/samples.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>
#include <span>

namespace gyxel::general {
namespace {

double projectSamples(std::span<double> values, Projection projection) {
    const double sum = std::accumulate(values.begin(), values.end(), 0.0);
    const double mean = sum / static_cast<double>(values.size());
    // Infinities of both signs also have the sum NaN, but they have extremes and a median.
    const auto isNan = [](double value) { return std::isnan(value); };
    if (projection == Projection::Sum || (std::isnan(sum) && std::ranges::any_of(values, isNan)))
        return sum;
    if (projection == Projection::Max || projection == Projection::Min)
        return projection == Projection::Max ? std::ranges::max(values) : std::ranges::min(values);
    if (projection == Projection::Median) {
        std::ranges::sort(values);
        return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
    }
    if (projection == Projection::Mean)
        return mean;
    const auto addSquare = [&](double total, double value) { return total + (value - mean) * (value - mean); };
    return std::sqrt(std::accumulate(values.begin(), values.end(), 0.0, addSquare) /
                     static_cast<double>(values.size()));
}

cv::Mat projectPages(const std::vector<cv::Mat>& pages, Projection projection, int depth, Progress& progress) {
    const cv::Mat& first = pages.front();
    cv::Mat result = newPixels(first.size(), CV_MAKETYPE(depth, first.channels()));
    if (first.depth() != CV_32F && (projection == Projection::Max || projection == Projection::Min)) {
        forEachRowBand(first, [&](cv::Range rows) {
            cv::Mat extremes = result.rowRange(rows);
            first.rowRange(rows).copyTo(extremes);
            for (const cv::Mat& page : std::span(pages).subspan(1)) {
                progress.check();
                if (projection == Projection::Max)
                    cv::max(extremes, page.rowRange(rows), extremes);
                else
                    cv::min(extremes, page.rowRange(rows), extremes);
            }
        });
        return result;
    }
    cv::Mat_<double> rows = newPixels({first.cols * first.channels(), static_cast<int>(pages.size())}, CV_64F);
    std::vector<double> values(pages.size());
    for (int y = 0; y < first.rows; ++y) {
        progress.report(double(y) / first.rows);
        for (int page = 0; page < rows.rows; ++page)
            pages[page].row(y).reshape(1).convertTo(rows.row(page), CV_64F);
        for (int x = 0; x < rows.cols; ++x) {
            for (int page = 0; page < rows.rows; ++page)
                values[page] = rows(page, x);
            rows(0, x) = projectSamples(values, projection);
            if (std::abs(rows(0, x)) > FLT_MAX && std::isfinite(rows(0, x)))
                throw Error("the result is too large for float32; scale the values down first");
        }
        rows.row(0).convertTo(result.row(y).reshape(1), depth);
    }
    return result;
}

} // namespace

Image project(const Image& image, Projection projection, Along along, Progress& progress) {
    Axes axes = image.axes();
    if (along == Along::Automatic)
        along = axes.slices > 1 ? Along::Slices : Along::Frames;
    if (along != Along::Frames)
        axes.slices = 1;
    if (along != Along::Slices)
        axes.frames = 1;
    std::vector<std::vector<cv::Mat>> groups(axes.pageCount());
    for (int page = 0; page < image.pageCount(); ++page)
        groups[axes.pageAt(image.axes().positionOf(page))].push_back(image.pixels(page));
    const bool picks = projection == Projection::Max || projection == Projection::Min;
    std::vector<cv::Mat> projected(groups.size());
    for (int page = 0, count = axes.pageCount(); page < count; ++page) {
        Progress part(progress, double(page) / count, double(page + 1) / count);
        projected[page] = projectPages(groups[page], projection, picks ? image.pixels().depth() : CV_32F, part);
    }
    return picks && image.kind() != Kind::Distance ? image.withPages(projected, axes)
                                                   : withIntensities(image, projected).withAxes(axes);
}

} // namespace gyxel::general

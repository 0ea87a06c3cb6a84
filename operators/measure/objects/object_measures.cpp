#include "operators/measure/objects/object_measures.h"

#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/measure/objects/geometry.h"
#include "operators/measure/shapes/moments.h"

#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <unordered_map>
#include <utility>

namespace gyxel::measure {
namespace {

/// The runs and loops of a label image, sorted by object. Objects are in order of their first pixels.
struct GroupedOutlines {
    std::vector<int> labels;
    std::vector<RowRun> runs;
    std::vector<int> runStart;
    std::vector<Loop> loops;
    std::vector<int> loopStart;
};

/// A stable counting sort of `items` by `groups`; `start` receives where each group begins.
template <class Item>
std::vector<Item> sortedByGroup(const std::vector<Item>& items, const std::vector<int>& groups, std::size_t groupCount,
                                std::vector<int>& start) {
    start.assign(groupCount + 1, 0);
    for (const int group : groups)
        ++start[group];
    std::partial_sum(start.begin(), start.end(), start.begin());
    std::vector<Item> sorted(items.size());
    for (std::size_t i = items.size(); i-- > 0;)
        sorted[--start[groups[i]]] = items[i];
    return sorted;
}

GroupedOutlines groupByLabel(const Outlines& outlines, const cv::Mat& labels) {
    GroupedOutlines grouped;
    std::unordered_map<int, int> objectOfLabel;
    std::vector<RowRun> runs;
    std::vector<int> objectOfRun;
    for (int y = 0; y < labels.rows; ++y) {
        for (int i = outlines.rowStart[y]; i < outlines.rowStart[y + 1]; ++i) {
            runs.push_back({y, outlines.runs[i].begin, outlines.runs[i].end});
            const int label = labels.at<int>(y, runs.back().begin);
            const auto [entry, isNew] = objectOfLabel.try_emplace(label, static_cast<int>(grouped.labels.size()));
            if (isNew)
                grouped.labels.push_back(label);
            objectOfRun.push_back(entry->second);
        }
    }
    std::vector<int> objectOfLoop(outlines.loops.size());
    std::ranges::transform(outlines.loops, objectOfLoop.begin(), [&](const Loop& l) { return objectOfRun[l.run]; });
    grouped.runs = sortedByGroup(runs, objectOfRun, grouped.labels.size(), grouped.runStart);
    grouped.loops = sortedByGroup(outlines.loops, objectOfLoop, grouped.labels.size(), grouped.loopStart);
    return grouped;
}

void measureRegion(std::span<const RowRun> runs, cv::Size imageSize, cv::Size2d pixel, ObjectMeasures& object) {
    SecondMoments moments;
    // Whole numbers and halves add up exactly, so a symmetric object gets its exact centre.
    cv::Point2d sum;
    for (const RowRun& run : runs) {
        const SecondMoments own = SecondMoments::ofRun(run.begin, run.end, run.y);
        moments += own;
        sum += own.centre * own.mass;
        object.touchesBorder |=
            run.begin == 0 || run.end == imageSize.width || run.y == 0 || run.y == imageSize.height - 1;
    }
    object.pixels = static_cast<std::int64_t>(moments.mass);
    object.area = moments.mass * pixel.area();
    object.x = sum.x / moments.mass * pixel.width;
    object.y = sum.y / moments.mass * pixel.height;
    object.equivalentDiameter = 2 * std::sqrt(object.area / std::numbers::pi);
    const MomentEllipse ellipse = ellipseOf(moments, pixel);
    object.majorAxis = ellipse.major;
    object.minorAxis = ellipse.minor;
    object.orientation = ellipse.orientation;
    const Calipers calipers = calipersOf(runs, pixel);
    object.feretMax = calipers.longest;
    object.feretMin = calipers.shortest;
    object.solidity = moments.mass / static_cast<double>(convexPixels(runs));
}

void measureIntensity(std::span<const RowRun> runs, const cv::Mat& intensity, ObjectMeasures& object) {
    std::vector<double> values;
    if (!intensity.empty()) {
        values.reserve(object.pixels);
        visitSamples(intensity, [&]<class T>(T) {
            for (const RowRun& run : runs)
                values.insert(values.end(), intensity.ptr<T>(run.y) + run.begin, intensity.ptr<T>(run.y) + run.end);
        });
    }
    setIntensities(std::move(values), object);
}

} // namespace

void setIntensities(std::vector<double> values, ObjectMeasures& object) {
    std::erase_if(values, [](double value) { return std::isnan(value); });
    if (values.empty()) {
        object.mean = object.min = object.max = object.sum = object.median = object.deviation =
            std::numeric_limits<double>::quiet_NaN();
        return;
    }
    const auto count = static_cast<double>(values.size());
    object.min = std::ranges::min(values);
    object.max = std::ranges::max(values);
    object.sum = std::accumulate(values.begin(), values.end(), 0.0);
    object.mean = object.sum / count;
    double squares = 0;
    for (const double value : values)
        squares += (value - object.mean) * (value - object.mean);
    object.deviation = std::sqrt(squares / std::max(count - 1, 1.0));
    const auto upper = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, upper);
    object.median = values.size() % 2 == 1 ? *upper : (*std::max_element(values.begin(), upper) + *upper) / 2;
}

std::vector<ObjectMeasures> measureObjects(const cv::Mat& labels, const cv::Mat& intensity, cv::Size2d pixel,
                                           Progress& progress) {
    const Outlines outlines = traceOutlines(labels, progress);
    const GroupedOutlines grouped = groupByLabel(outlines, labels);
    progress.report(0.4);
    const cv::Mat rowsToOther = rowsToOtherLabel(labels, progress);
    progress.report(0.5);
    std::vector<ObjectMeasures> objects(grouped.labels.size());
    forEachBand(static_cast<int>(objects.size()), 8, progress, [&](int begin, int end) {
        for (int i = begin; i < end; ++i) {
            ObjectMeasures& object = objects[i];
            const std::span runs(grouped.runs.begin() + grouped.runStart[i],
                                 grouped.runs.begin() + grouped.runStart[i + 1]);
            object.label = grouped.labels[i];
            measureRegion(runs, labels.size(), pixel, object);
            measureIntensity(runs, intensity, object);
            object.inscribedRadius = inscribedRadiusOf(runs, rowsToOther, pixel);
            for (int loop = grouped.loopStart[i]; loop < grouped.loopStart[i + 1]; ++loop) {
                object.perimeter += loopLength(outlines, grouped.loops[loop], pixel);
                object.holes += boundsHole(outlines, grouped.loops[loop]) ? 1 : 0;
            }
            object.circularity =
                std::min(4 * std::numbers::pi * object.area / (object.perimeter * object.perimeter), 1.0);
        }
    });
    if (!std::ranges::is_sorted(objects, {}, &ObjectMeasures::label))
        std::ranges::sort(objects, {}, &ObjectMeasures::label);
    return objects;
}

cv::Mat keepLabels(const cv::Mat& labels, const std::unordered_set<int>& kept, Progress& progress) {
    cv::Mat result = newPixels(labels.size(), CV_32S);
    forEachBand(labels.rows, 64, progress, [&](int begin, int end) {
        int last = 0;
        int becomes = 0;
        for (int y = begin; y < end; ++y) {
            std::transform(labels.ptr<int>(y), labels.ptr<int>(y) + labels.cols, result.ptr<int>(y), [&](int value) {
                if (value != std::exchange(last, value))
                    becomes = kept.contains(value) ? value : 0;
                return becomes;
            });
        }
    });
    return result;
}

} // namespace gyxel::measure

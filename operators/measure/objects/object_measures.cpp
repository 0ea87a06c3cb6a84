#include "operators/measure/objects/object_measures.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/values/pixels.h"
#include "operators/common/lines.h"
#include "operators/common/runs.h"
#include "operators/measure/objects/inscribed_radius.h"
#include "operators/measure/shapes/moments.h"

#include <atomic>
#include <climits>
#include <cmath>
#include <cstring>
#include <limits>
#include <numbers>
#include <numeric>
#include <unordered_map>

namespace gyxel::measure {
namespace {

/// The runs of a label image, sorted by object. Objects are in order of their first pixels.
struct GroupedRuns {
    std::vector<int> labels;
    std::vector<RowRun> runs;
    std::vector<int> runStart;
    /// For the runs in raster order.
    std::vector<int> objectOfRun;
};

/// A stable counting sort of `runs` by `groups`; `start` receives where each group begins.
std::vector<RowRun> sortedByGroup(const std::vector<RowRun>& runs, const std::vector<int>& groups,
                                  std::size_t groupCount, std::vector<int>& start) {
    start.assign(groupCount + 1, 0);
    for (const int group : groups)
        ++start[group];
    std::partial_sum(start.begin(), start.end(), start.begin());
    std::vector<RowRun> sorted(runs.size());
    for (std::size_t i = runs.size(); i-- > 0;)
        sorted[--start[groups[i]]] = runs[i];
    return sorted;
}

GroupedRuns groupByLabel(const cv::Mat& labels, Progress& progress) {
    // An estimate for one run and all that is derived from it.
    constexpr double bytesPerRun = 200;
    std::vector<std::vector<std::pair<RowRun, int>>> ofBand(labels.rows);
    std::atomic<std::size_t> count = 0;
    forEachBand(labels.rows, 128, progress, [&](int first, int last) {
        for (int y = first; y < last; ++y) {
            const int* row = labels.ptr<int>(y);
            const std::size_t before = ofBand[first].size();
            forEachObjectRun(row, labels.cols,
                             [&](int begin, int end) { ofBand[first].push_back({{y, begin, end}, row[begin]}); });
            checkMemory(bytesPerRun * static_cast<double>(count += ofBand[first].size() - before),
                        "the outline of this mask");
        }
    });
    GroupedRuns grouped;
    std::unordered_map<int, int> objectOfLabel;
    std::vector<RowRun> runs;
    runs.reserve(count);
    for (const auto& band : ofBand) {
        for (const auto& [run, label] : band) {
            runs.push_back(run);
            const auto [entry, isNew] = objectOfLabel.try_emplace(label, static_cast<int>(grouped.labels.size()));
            if (isNew)
                grouped.labels.push_back(label);
            grouped.objectOfRun.push_back(entry->second);
        }
    }
    grouped.runs = sortedByGroup(runs, grouped.objectOfRun, grouped.labels.size(), grouped.runStart);
    return grouped;
}

void measureOutlines(const Outlines& outlines, const std::vector<int>& objectOfRun, cv::Size2d pixel,
                     std::vector<ObjectMeasures>& objects, Progress& progress) {
    std::vector<std::pair<double, bool>> ofLoop(outlines.loops.size());
    forEachBand(static_cast<int>(ofLoop.size()), 16, progress, [&](int begin, int end) {
        for (int i = begin; i < end; ++i)
            ofLoop[i] = {loopLength(outlines, outlines.loops[i], pixel), boundsHole(outlines, outlines.loops[i])};
    });
    for (std::size_t i = 0; i < ofLoop.size(); ++i) {
        ObjectMeasures& object = objects[objectOfRun[outlines.loops[i].run]];
        object.perimeter += ofLoop[i].first;
        object.holes += ofLoop[i].second ? 1 : 0;
    }
    for (ObjectMeasures& object : objects)
        object.circularity = std::min(4 * std::numbers::pi * object.area / (object.perimeter * object.perimeter), 1.0);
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
    const std::vector<cv::Point> rowEnds = rowEndsOf(runs);
    const Calipers calipers = calipersOf(rowEnds, pixel);
    object.feretMax = calipers.longest;
    object.feretMin = calipers.shortest;
    object.solidity = moments.mass / static_cast<double>(convexPixels(rowEnds));
}

/// The mean of the two middle values.
template <class T>
double medianBySelection(std::vector<T>& values) {
    const std::size_t upper = values.size() / 2;
    std::ranges::nth_element(values, values.begin() + upper);
    const auto high = static_cast<double>(values[upper]);
    return values.size() % 2 == 1 ? high : (*std::max_element(values.begin(), values.begin() + upper) + high) / 2;
}

/// The same from the number of times that each value from 0 on occurs.
double medianByCounts(std::vector<int> counts) {
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
    const auto ranked = [&](int rank) { return std::ranges::upper_bound(counts, rank) - counts.begin(); };
    return static_cast<double>(ranked((counts.back() - 1) / 2) + ranked(counts.back() / 2)) / 2;
}

template <class T>
void setIntensitiesFrom(std::vector<T> values, ObjectMeasures& object) {
    if constexpr (std::is_floating_point_v<T>)
        std::erase_if(values, [](T value) { return std::isnan(value); });
    if (values.empty()) {
        object.mean = object.min = object.max = object.sum = object.median = object.deviation =
            std::numeric_limits<double>::quiet_NaN();
        return;
    }
    T least = values.front();
    T most = least;
    std::conditional_t<sizeof(T) <= 2, std::int64_t, double> sum = 0;
    for (const T value : values) {
        least = std::min(least, value);
        most = std::max(most, value);
        sum += value;
    }
    const auto count = static_cast<double>(values.size());
    const double mean = static_cast<double>(sum) / count;
    // Few different values are counted. That takes no time beside the sum, which waits for each of its additions.
    const double span = 1.0 + most - least;
    const bool isCounted = sizeof(T) <= 2 && span <= 8 * count && count < INT_MAX;
    std::vector<int> counts(isCounted ? static_cast<std::size_t>(span) : 0);
    double squares = 0;
    for (const T value : values) {
        squares += (value - mean) * (value - mean);
        if (isCounted)
            ++counts[static_cast<std::size_t>(value - least)];
    }
    object.min = least;
    object.max = most;
    object.sum = static_cast<double>(sum);
    object.mean = mean;
    object.deviation = std::sqrt(squares / std::max(count - 1, 1.0));
    object.median = isCounted ? least + medianByCounts(std::move(counts)) : medianBySelection(values);
}

void measureIntensity(std::span<const RowRun> runs, const cv::Mat& intensity, ObjectMeasures& object) {
    if (intensity.empty())
        return setIntensities({}, object);
    visitSamples(intensity, [&]<class T>(T) {
        std::vector<T> values;
        values.reserve(object.pixels);
        for (const RowRun& run : runs)
            values.insert(values.end(), intensity.ptr<T>(run.y) + run.begin, intensity.ptr<T>(run.y) + run.end);
        setIntensitiesFrom(std::move(values), object);
    });
}

} // namespace

void setIntensities(std::vector<double> values, ObjectMeasures& object) {
    setIntensitiesFrom(std::move(values), object);
}

std::vector<ObjectMeasures> measureObjects(const cv::Mat& labels, const cv::Mat& intensity, cv::Size2d pixel,
                                           Progress& progress) {
    const GroupedRuns grouped = groupByLabel(labels, progress);
    progress.report(0.2);
    const auto count = static_cast<int>(grouped.labels.size());
    std::vector<ObjectMeasures> objects(count);
    Outlines outlines;
    // One thread traces the outlines, while the others start on the measures that need none.
    const int batch = count / 256 + 1;
    forEachIndex(-1, (count + batch - 1) / batch, [&](int job) {
        if (job < 0) {
            outlines = traceOutlines(labels, progress);
            return;
        }
        InscribedRadius inscribed(pixel);
        for (int i = job * batch; i < std::min((job + 1) * batch, count); ++i) {
            progress.check();
            const std::span runs(grouped.runs.begin() + grouped.runStart[i],
                                 grouped.runs.begin() + grouped.runStart[i + 1]);
            objects[i].label = grouped.labels[i];
            measureRegion(runs, labels.size(), pixel, objects[i]);
            measureIntensity(runs, intensity, objects[i]);
            objects[i].inscribedRadius = inscribed.of(runs);
        }
    });
    progress.report(0.9);
    measureOutlines(outlines, grouped.objectOfRun, pixel, objects, progress);
    if (!std::ranges::is_sorted(objects, {}, &ObjectMeasures::label))
        std::ranges::sort(objects, {}, &ObjectMeasures::label);
    return objects;
}

cv::Mat keepLabels(const cv::Mat& labels, const std::unordered_set<int>& kept, Progress& progress) {
    cv::Mat result = newPixels(labels.size(), CV_32S);
    forEachLine(labels.rows, progress, [&](int y) {
        const int* row = labels.ptr<int>(y);
        std::memset(result.ptr(y), 0, labels.cols * sizeof *row);
        forEachObjectRun(row, labels.cols, [&](int begin, int end) {
            if (kept.contains(row[begin]))
                fillRun(result.ptr<int>(y), begin, end, row[begin]);
        });
    });
    return result;
}

} // namespace gyxel::measure

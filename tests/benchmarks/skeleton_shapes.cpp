// How skeletons of the MPEG-7 silhouettes hold up, by metric. These figures are counts, not times.

#include "core/files/value_file.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/skeleton/analysis/quality.h"
#include "operators/skeleton/graph/skeleton_graph.h"
#include "operators/skeleton/lines/skeleton.h"
#include "tests/benchmarks/harness/race.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cstdlib>

namespace {

using namespace gyxel;

constexpr std::array metricSpellings{"d4", "d8", "3-4", "5-7-11", "squared"};

std::vector<cv::Mat> silhouettes() {
    std::vector<cv::Mat> masks;
    if (const char* data = std::getenv("GYXEL_TEST_DATA")) {
        for (const auto& file : std::filesystem::directory_iterator(std::filesystem::path(data) / "shapes/mpeg7"))
            masks.push_back(nonZero(std::get<Image>(readValue(file.path()).value).pixels()));
    }
    return masks;
}

/// Interpolated and cut at half height, as a camera would see the turned shape.
cv::Mat turned(const cv::Mat& mask, double degrees) {
    const cv::Point2f centre = cv::Point2f(mask.size()) / 2;
    const cv::Size size = cv::RotatedRect(centre, mask.size(), static_cast<float>(degrees)).boundingRect().size();
    cv::Mat1d turn = cv::getRotationMatrix2D(centre, degrees, 1);
    turn(0, 2) += (size.width - mask.cols) / 2.0;
    turn(1, 2) += (size.height - mask.rows) / 2.0;
    cv::Mat grey;
    cv::warpAffine(mask, grey, turn, size);
    return grey > 127;
}

double middleOf(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

void silhouetteSkeletons(benchmark::State& state) {
    static const std::vector<cv::Mat> masks = silhouettes();
    if (masks.empty()) {
        state.SkipWithError("set GYXEL_TEST_DATA to the folder of public images");
        return;
    }
    const Metric metric = Metric::parse(metricSpellings.at(state.range(0)));
    Progress progress;
    const auto skeletonOf = [&](const cv::Mat& mask) {
        return skeleton::weightedSkeleton(distance::distanceMap(mask, metric, Border::Background, progress), metric,
                                          Border::Background, skeleton::defaultPrune, progress);
    };
    std::vector<double> losses;
    std::vector<double> branches;
    std::vector<double> spreads;
    while (state.KeepRunning()) {
        for (const cv::Mat& mask : masks) {
            losses.push_back(skeleton::skeletonLoss(mask, skeletonOf(mask), metric, {1, 1}, progress).maxDepth);
            std::vector<double> counts;
            for (int degrees = 5; degrees < 90; degrees += 10) {
                const Graph graph = skeleton::skeletonGraph(skeletonOf(turned(mask, degrees)), metric, progress);
                counts.push_back(static_cast<double>(graph.branches.size()));
            }
            cv::Scalar mean;
            cv::Scalar deviation;
            cv::meanStdDev(counts, mean, deviation);
            branches.push_back(mean[0]);
            spreads.push_back(100 * deviation[0] / mean[0]);
        }
    }
    state.SetLabel(metric.text());
    state.counters["loss_median"] = middleOf(losses);
    state.counters["loss_worst"] = std::ranges::max(losses);
    state.counters["branches_median"] = middleOf(branches);
    state.counters["spread_median_percent"] = middleOf(spreads);
    state.counters["spread_worst_percent"] = std::ranges::max(spreads);
}
BENCHMARK(silhouetteSkeletons)->DenseRange(0, metricSpellings.size() - 1)->Iterations(1)->Unit(benchmark::kSecond);

} // namespace

// The speed of the measuring operators on the noise mask, beside OpenCV.

#include "operators/common/label.h"
#include "operators/measure/fibres/fibres.h"
#include "operators/measure/objects/object_measures.h"
#include "operators/measure/pores/conductivity.h"
#include "operators/measure/pores/local_thickness.h"
#include "operators/measure/split/split.h"
#include "tests/benchmarks/harness/race.h"

#include <opencv2/imgproc.hpp>

using namespace gyxel;
using namespace gyxel::bench;
using namespace gyxel::measure;

namespace {

void againstPreciseMap(benchmark::State& state, const std::function<void(const cv::Mat&, Progress&)>& work) {
    const cv::Mat& mask = noiseMask();
    Progress progress;
    const auto peer = [&] {
        cv::Mat map;
        cv::distanceTransform(mask, map, cv::DIST_L2, cv::DIST_MASK_PRECISE);
    };
    race(state, [&] { work(mask, progress); }, peer);
}

void splitNoise(benchmark::State& state) {
    againstPreciseMap(state, [](const cv::Mat& mask, Progress& progress) { splitObjects(mask, 0.5, progress); });
}

void thicknessOfNoise(benchmark::State& state) {
    againstPreciseMap(state, [](const cv::Mat& mask, Progress& progress) {
        localThickness(mask, Border::Background, {1, 1}, progress);
    });
}

void fibresOfNoise(benchmark::State& state) {
    againstPreciseMap(state,
                      [](const cv::Mat& mask, Progress& progress) { traceFibres(mask, {1, 1}, {5, 2, 45}, progress); });
}

void conductivityOfNoise(benchmark::State& state) {
    againstPreciseMap(state, [](const cv::Mat& mask, Progress& progress) { conductionOf(mask, {1, 1}, progress); });
}

/// Discs on a grid of `state.range(0)` squared. The peer gives only areas, boxes and centres.
void measureManyObjects(benchmark::State& state) {
    const auto perSide = static_cast<int>(state.range(0));
    cv::Mat cell = cv::Mat::zeros(12, 12, CV_8U);
    cv::circle(cell, {5, 5}, 4, 255, cv::FILLED);
    const cv::Mat mask = cv::repeat(cell, perSide, perSide);
    Progress progress;
    const auto ours = [&] { measureObjects(label(mask, Connectivity::Eight, progress).labels, {}, {1, 1}, progress); };
    race(state, ours, [&] {
        std::array<cv::Mat, 3> outputs;
        cv::connectedComponentsWithStats(mask, outputs[0], outputs[1], outputs[2]);
    });
    state.counters["objects"] = perSide * perSide;
}

BENCHMARK(splitNoise)->Apply(asRace);
BENCHMARK(thicknessOfNoise)->Apply(asRace);
BENCHMARK(fibresOfNoise)->Apply(asRace);
BENCHMARK(conductivityOfNoise)->Apply(asRace);
BENCHMARK(measureManyObjects)->Arg(100)->Arg(317)->Apply(asRace);

} // namespace

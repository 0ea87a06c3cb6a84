// A stack of 1,024 small pages, on two threads against one.

#include "core/base/parallel.h"
#include "tests/benchmarks/harness/operators.h"
#include "tests/benchmarks/harness/race.h"

using namespace gyxel;
using namespace gyxel::bench;

namespace {

/// The tiles of 64 × 64 pixels of a picture of 2048 × 2048.
ValuePtr stackOfTiles(Kind kind) {
    constexpr int side = 64;
    constexpr int tilesPerSide = 32;
    const cv::Mat& picture = kind == Kind::Mask ? noiseMask(side * tilesPerSide) : noiseGrey(side * tilesPerSide);
    std::vector<cv::Mat> pages;
    for (int y = 0; y < picture.rows; y += side) {
        for (int x = 0; x < picture.cols; x += side)
            pages.push_back(picture(cv::Rect(x, y, side, side)).clone());
    }
    return share(Image(kind, pages));
}

/// `ours_ms` is the time on two threads, and `peer_ms` that on one.
void twoThreadsAgainstOne(benchmark::State& state, const char* id, Kind kind) {
    const ValuePtr stack = stackOfTiles(kind);
    const auto runOn = [&](int threads) {
        setThreadCount(threads);
        return runOperator(id, {stack});
    };
    race(state, [&] { runOn(2); }, [&] { runOn(1); });
    if (*runOn(2) != *runOn(1))
        state.SkipWithError("the results differ");
    setThreadCount(0);
}

} // namespace

BENCHMARK_CAPTURE(twoThreadsAgainstOne, gaussian, "gaussian", Kind::Grey)->Apply(asRace);
BENCHMARK_CAPTURE(twoThreadsAgainstOne, median, "median", Kind::Grey)->Apply(asRace);
BENCHMARK_CAPTURE(twoThreadsAgainstOne, threshold, "threshold", Kind::Grey)->Apply(asRace);
BENCHMARK_CAPTURE(twoThreadsAgainstOne, distance, "distance", Kind::Mask)->Apply(asRace);
BENCHMARK_CAPTURE(twoThreadsAgainstOne, split, "split", Kind::Mask)->Apply(asRace);
BENCHMARK_CAPTURE(twoThreadsAgainstOne, measure, "measure", Kind::Mask)->Apply(asRace);

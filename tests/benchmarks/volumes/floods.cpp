#include "tests/benchmarks/harness/operators.h"
#include "tests/benchmarks/harness/volumes.h"

namespace gyxel::bench {
namespace {

void labelOfVolume(benchmark::State& state) {
    racePython(state, [] { runOperator("label", {noiseVolume()}); },
               {{{"mask", noiseVolume()}}, "", "ndi.label(mask, np.ones((3, 3, 3)))"});
}

/// The peer goes through its distance map, whose time does not grow with the ball.
void erosionOfVolume(benchmark::State& state) {
    racePython(state, [] { runOperator("erode", {noiseVolume()}, {{"radius", 10.0}}); },
               {{{"mask", noiseVolume()}}, "", "ndi.distance_transform_edt(mask) > 10"});
}

/// The negated distance map, flooded from its deep minima within the mask. Both sides use 6 neighbours, or both 26.
void watershedOfVolume(benchmark::State& state, bool withCorners) {
    const ValuePtr relief =
        runOperator("multiply", {runOperator("euclidean_distance", {noiseVolume()})}, {{"value", -1.0}});
    const ValuePtr markers = runOperator("label", {runOperator("h_minima", {relief}, {{"h", 1.0}})});
    const Arguments arguments{{"connectivity", std::string(withCorners ? "26" : "6")}};
    racePython(state, [&] { runOperator("watershed", {relief, markers, noiseVolume()}, arguments); },
               {{{"mask", noiseVolume()}, {"relief", relief}, {"markers", markers}},
                "from skimage.segmentation import watershed",
                std::string("watershed(relief, markers, mask=mask, connectivity=") + (withCorners ? "3)" : "1)")});
}

void onLargerMasks(benchmark::State& state, const char* id) {
    const ValuePtr mask = repeatedVolume(noiseVolume(), static_cast<int>(state.range(0)) / 256);
    const ValuePtr input = std::string_view(id) == "measure" ? runOperator("label", {mask}) : mask;
    timePerVoxel(state, input, [&] { runOperator(id, {input}); });
}

void onceAtThreeSizes(benchmark::internal::Benchmark* benchmark) {
    benchmark->Arg(256)->Arg(512)->Arg(1024)->UseManualTime()->Iterations(1)->Unit(benchmark::kMillisecond);
}

BENCHMARK(labelOfVolume)->Apply(asRace);
BENCHMARK(erosionOfVolume)->Apply(asRace);
BENCHMARK_CAPTURE(watershedOfVolume, faces, false)->Apply(asRace);
BENCHMARK_CAPTURE(watershedOfVolume, corners, true)->Apply(asRace);
BENCHMARK_CAPTURE(onLargerMasks, label, "label")->Apply(onceAtThreeSizes);
BENCHMARK_CAPTURE(onLargerMasks, measure, "measure")->Apply(onceAtThreeSizes);

} // namespace
} // namespace gyxel::bench

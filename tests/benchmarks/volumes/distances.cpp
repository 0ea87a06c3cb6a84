#include "tests/benchmarks/harness/operators.h"
#include "tests/benchmarks/harness/volumes.h"

namespace gyxel::bench {
namespace {

void raceScipyMap(benchmark::State& state, const char* id, const ValuePtr& input, const Arguments& arguments = {}) {
    racePython(state, [&] { runOperator(id, {input}, arguments); },
               {{{"mask", noiseVolume()}}, "", "ndi.distance_transform_edt(mask)"});
}

void onCubicVoxels(benchmark::State& state, const char* id) {
    raceScipyMap(state, id, noiseVolume());
}

void onOblongVoxels(benchmark::State& state, const char* id) {
    raceScipyMap(state, id, share(std::get<Image>(*noiseVolume()).withCalibration({0.8, 0.8, "µm", 1.75})));
}

void volumeAxis(benchmark::State& state, const char* metric) {
    raceScipyMap(state, "medial_axis", runOperator("distance", {noiseVolume()}, {{"metric", std::string(metric)}}));
}

/// On the noise repeated along each axis, up to 1024³.
void onLargerVolumes(benchmark::State& state, const char* id) {
    const ValuePtr mask = repeatedVolume(noiseVolume(), static_cast<int>(state.range(0)) / 256);
    timePerVoxel(state, mask, [&] { runOperator(id, {mask}); });
}

void atTwoSizes(benchmark::internal::Benchmark* benchmark) {
    benchmark->Arg(512)->Arg(1024)->UseManualTime()->Iterations(1)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(onCubicVoxels, euclidean_distance, "euclidean_distance")->Apply(asRace);
BENCHMARK_CAPTURE(onOblongVoxels, euclidean_distance, "euclidean_distance")->Apply(asRace);
BENCHMARK_CAPTURE(onCubicVoxels, distance, "distance")->Apply(asRace);
BENCHMARK_CAPTURE(onCubicVoxels, local_thickness, "local_thickness")->Apply(asRace);
BENCHMARK_CAPTURE(onOblongVoxels, local_thickness, "local_thickness")->Apply(asRace);
BENCHMARK_CAPTURE(volumeAxis, chamfer, "5-7-11")->Apply(asRace);
BENCHMARK_CAPTURE(volumeAxis, squared, "squared")->Apply(asRace);
BENCHMARK_CAPTURE(onLargerVolumes, euclidean_distance, "euclidean_distance")->Apply(atTwoSizes);
BENCHMARK_CAPTURE(onLargerVolumes, distance, "distance")->Apply(atTwoSizes);
BENCHMARK_CAPTURE(onLargerVolumes, local_thickness, "local_thickness")->Apply(atTwoSizes);

} // namespace
} // namespace gyxel::bench

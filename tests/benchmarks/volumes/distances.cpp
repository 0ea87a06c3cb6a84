#include "tests/benchmarks/harness/operators.h"
#include "tests/benchmarks/harness/volumes.h"

namespace gyxel::bench {
namespace {

PythonPeer scipyMap() {
    return {{{"mask", noiseVolume()}}, "", "ndi.distance_transform_edt(mask)"};
}

void againstScipyMap(benchmark::State& state, const char* id) {
    racePython(state, [&] { runOperator(id, {noiseVolume()}); }, scipyMap());
}

BENCHMARK_CAPTURE(againstScipyMap, euclidean_distance, "euclidean_distance")->Apply(asRace);

} // namespace
} // namespace gyxel::bench

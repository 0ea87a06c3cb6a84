#pragma once

#include "core/values/value.h"
#include "tests/benchmarks/harness/race.h"

namespace gyxel::bench {

/// Seeded noise smoothed by a Gaussian of σ = 4 and cut at its mean, as a mask that is a volume.
const ValuePtr& noiseVolume(int side = 256);
/// That noise before the cut, as float of mean 0.
const ValuePtr& noiseGreyVolume(int side = 256);

/// Work for the system's Python, which has imported `numpy as np` and `scipy.ndimage as ndi`.
struct PythonPeer {
    /// Volumes that the code knows by these names, as arrays (z, y, x). A mask is an array of bool.
    std::vector<std::pair<std::string, ValuePtr>> volumes;
    /// Runs first, and is not timed.
    std::string setup;
    std::string timed;
};

/// Runs `peer` once and `ours` in each iteration. Reports what `race` does, the same for processor time
/// (`ours_cpu_ms`, `peer_cpu_ms`, `cpu_ratio`), and our peak memory for each voxel of the peer's first volume
/// (`bytes_per_voxel`). Register it with `->Apply(asRace)`. A peer that is given twice runs only once.
void racePython(benchmark::State& state, const std::function<void()>& ours, const PythonPeer& peer);

/// Times `ours` with no peer, and reports `ns_per_voxel`, `cpu_ns_per_voxel` and `bytes_per_voxel`, output included.
void timePerVoxel(benchmark::State& state, const ValuePtr& volume, const std::function<void()>& ours);

/// `volume` repeated `times` along each axis, for sizes at which smoothing noise would take long.
ValuePtr repeatedVolume(const ValuePtr& volume, int times);

} // namespace gyxel::bench

#pragma once

#include <benchmark/benchmark.h>
#include <opencv2/core.hpp>

#include <functional>

namespace gyxel::bench {

/// Times `ours` and `peer` in turn, and reports their medians (`ours_ms`, `peer_ms`) and how many times as fast ours
/// is (`ratio`). Register it with `->Apply(asRace)`.
void race(benchmark::State& state, const std::function<void()>& ours, const std::function<void()>& peer);
void asRace(benchmark::internal::Benchmark* benchmark);

/// Milliseconds that one call takes.
double millisecondsOf(const std::function<void()>& work);
/// The most memory, in bytes, that `work` holds at once beyond what was held before it. Linux only; else 0.
double peakBytesOf(const std::function<void()>& work);

/// Seeded noise smoothed by a Gaussian of σ = 16 and cut at its mean, as 0 and 255.
const cv::Mat& noiseMask(int side = 4096);
/// That noise at mean 128 and deviation 36, plus pixel noise of deviation 4, in 8 bits.
const cv::Mat& noiseGrey(int side = 4096);

} // namespace gyxel::bench

#include "tests/benchmarks/harness/race.h"

#include "core/base/large_blocks.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <map>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace gyxel::bench {
namespace {

double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

double statusBytes(std::string_view field) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);) {
        if (line.starts_with(field))
            return std::stod(line.substr(field.size())) * 1024;
    }
    return 0;
}

/// Mean 0, deviation 1.
cv::Mat smoothedNoise(int side) {
    cv::Mat1f noise(side, side);
    cv::RNG(1).fill(noise, cv::RNG::NORMAL, 0, 1);
    cv::GaussianBlur(noise, noise, {}, 16);
    cv::Scalar mean;
    cv::Scalar deviation;
    cv::meanStdDev(noise, mean, deviation);
    return (noise - mean[0]) / deviation[0];
}

} // namespace

double millisecondsOf(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

void race(benchmark::State& state, const std::function<void()>& ours, const std::function<void()>& peer) {
    ours();
    std::vector<double> ourTimes;
    std::vector<double> peerTimes;
    while (state.KeepRunning()) {
        peerTimes.push_back(millisecondsOf(peer));
        ourTimes.push_back(millisecondsOf(ours));
        state.SetIterationTime(ourTimes.back() / 1000);
    }
    state.counters["ours_ms"] = median(ourTimes);
    state.counters["peer_ms"] = median(peerTimes);
    state.counters["ratio"] = median(peerTimes) / median(ourTimes);
}

void asRace(benchmark::internal::Benchmark* benchmark) {
    benchmark->UseManualTime()->Iterations(7)->Unit(benchmark::kMillisecond);
}

double peakBytesOf(const std::function<void()>& work) {
    releaseUnusedBlocks();
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    std::ofstream("/proc/self/clear_refs") << "5"; // Resets the high-water mark.
    const double before = statusBytes("VmRSS:");
    work();
    return statusBytes("VmHWM:") - before;
}

const cv::Mat& noiseMask(int side) {
    static std::map<int, cv::Mat> made;
    if (!made.contains(side))
        made[side] = smoothedNoise(side) > 0;
    return made[side];
}

const cv::Mat& noiseGrey(int side) {
    static std::map<int, cv::Mat> made;
    if (!made.contains(side)) {
        cv::Mat1f grain(side, side);
        cv::RNG(2).fill(grain, cv::RNG::NORMAL, 128, 4);
        cv::Mat(smoothedNoise(side) * 36 + grain).convertTo(made[side], CV_8U);
    }
    return made[side];
}

} // namespace gyxel::bench

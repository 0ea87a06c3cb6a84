// Reading whole files against the Python readers in reading_peers.py, which writes the files and is timed first.

#include "core/files/value_file.h"
#include "tests/benchmarks/harness/race.h"

#include <cstdlib>
#include <ctime>
#include <fstream>
#include <random>

namespace gyxel::bench {
namespace {

double medianOf(std::vector<double> times) {
    std::ranges::sort(times);
    return times[times.size() / 2];
}

/// The medians of the wall time and of the processor time, in milliseconds.
std::pair<double, double> timeReading(const std::filesystem::path& file) {
    std::vector<double> wall(7);
    std::vector<double> processor(wall.size());
    for (std::size_t run = 0; run < wall.size(); ++run) {
        const std::clock_t start = std::clock();
        wall[run] = millisecondsOf([&] { readValue(file); });
        processor[run] = 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    }
    return {medianOf(wall), medianOf(processor)};
}

void raceReadingPeers(benchmark::State& state) {
    const auto folder = std::filesystem::temp_directory_path() / ("gyxel-" + std::to_string(std::random_device()()));
    create_directory(folder);
    setenv("GYXEL_FOLDER", folder.c_str(), 1);
    if (std::system("/usr/bin/python3 -B '" GYXEL_PEERS "' \"$GYXEL_FOLDER\" >\"$GYXEL_FOLDER/times\"") != 0)
        state.SkipWithError("reading_peers.py failed");
    std::ifstream times(folder / "times");
    while (state.KeepRunning()) {
        std::string name;
        for (double peerWall = 0, peerProcessor = 0; times >> name >> peerWall >> peerProcessor;) {
            const auto [wall, processor] = timeReading(folder / name);
            state.counters[name + "/ours_ms"] = wall;
            state.counters[name + "/ratio"] = peerWall / wall;
            state.counters[name + "/cpu_ratio"] = peerProcessor / processor;
        }
    }
    remove_all(folder);
}

BENCHMARK(raceReadingPeers)->Name("reading")->Iterations(1);

} // namespace
} // namespace gyxel::bench

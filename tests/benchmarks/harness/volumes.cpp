#include "tests/benchmarks/harness/volumes.h"

#include "tests/reference/volume_noise.h"

#include <opencv2/core.hpp>

#include <ctime>
#include <filesystem>
#include <fstream>
#include <map>
#include <random>
#include <sstream>

namespace gyxel::bench {
namespace {

struct Times {
    double wall = 0;
    double processor = 0;
};

ValuePtr sharedVolume(Kind kind, std::vector<cv::Mat> slices) {
    const auto depth = static_cast<int>(slices.size());
    return share(Image(kind, std::move(slices)).withAxes({.slices = depth, .isVolume = true}));
}

double voxelCount(const ValuePtr& volume) {
    const auto& image = std::get<Image>(*volume);
    return static_cast<double>(image.size().area()) * image.pageCount();
}

/// The medians of the iterations, in milliseconds.
Times timeIterations(benchmark::State& state, const std::function<void()>& ours) {
    std::vector<double> wall;
    std::vector<double> processor;
    while (state.KeepRunning()) {
        const std::clock_t start = std::clock();
        wall.push_back(millisecondsOf(ours));
        processor.push_back(1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
        state.SetIterationTime(wall.back() / 1000);
    }
    std::ranges::sort(wall);
    std::ranges::sort(processor);
    return {wall[wall.size() / 2], processor[processor.size() / 2]};
}

/// Writes the volumes of `peer` into `folder`, with a script that loads them and writes its times to times.txt.
void writePeer(const PythonPeer& peer, const std::filesystem::path& folder) {
    std::ofstream script(folder / "peer.py");
    script << "import os, time\nimport numpy as np\nimport scipy.ndimage as ndi\nos.chdir(os.path.dirname(__file__))\n";
    for (const auto& [variable, volume] : peer.volumes) {
        const auto& image = std::get<Image>(*volume);
        std::ofstream samples(folder / (variable + ".raw"), std::ios::binary);
        for (const cv::Mat& slice : image.pages()) {
            for (int y = 0; y < slice.rows; ++y)
                samples.write(slice.ptr<char>(y), static_cast<std::streamsize>(slice.cols * slice.elemSize()));
        }
        script << variable << " = np.fromfile('" << variable << ".raw', '" << name(image.type()) << "').reshape("
               << image.pageCount() << ", " << image.height() << ", " << image.width() << ")"
               << (image.kind() == Kind::Mask ? " > 0\n" : "\n");
    }
    script << peer.setup << "\n_wall, _processor = time.perf_counter(), time.process_time()\n"
           << peer.timed << "\n_times = time.perf_counter() - _wall, time.process_time() - _processor\n"
           << "with open('times.txt', 'w') as _file:\n    print(*(1000 * t for t in _times), file=_file)\n";
}

std::optional<Times> timePeer(const PythonPeer& peer) {
    const std::filesystem::path folder =
        std::filesystem::temp_directory_path() / ("gyxel-peer-" + std::to_string(std::random_device()()));
    std::filesystem::create_directory(folder);
    writePeer(peer, folder);
    std::ostringstream command;
    command << GYXEL_PEER_PYTHON << " -B " << folder / "peer.py";
    Times times;
    const bool ran =
        std::system(command.str().c_str()) == 0 && std::ifstream(folder / "times.txt") >> times.wall >> times.processor;
    std::filesystem::remove_all(folder);
    return ran ? std::optional(times) : std::nullopt;
}

} // namespace

const ValuePtr& noiseGreyVolume(int side) {
    static std::map<int, ValuePtr> made;
    if (!made.contains(side)) {
        const cv::Mat noise = reference::smoothedVolumeNoise({side, side, side}, 4, 1);
        std::vector<cv::Mat> slices(side);
        for (int z = 0; z < side; ++z)
            slices[z] = noise.row(z).reshape(1, side).clone();
        made[side] = sharedVolume(Kind::Grey, std::move(slices));
    }
    return made[side];
}

const ValuePtr& noiseVolume(int side) {
    static std::map<int, ValuePtr> made;
    if (!made.contains(side)) {
        std::vector<cv::Mat> slices;
        for (const cv::Mat& slice : std::get<Image>(*noiseGreyVolume(side)).pages())
            slices.emplace_back(slice > 0);
        made[side] = sharedVolume(Kind::Mask, std::move(slices));
    }
    return made[side];
}

ValuePtr repeatedVolume(const ValuePtr& volume, int times) {
    const auto& image = std::get<Image>(*volume);
    std::vector<cv::Mat> slices(image.pageCount() * times);
    for (int z = 0; z < std::ssize(slices); ++z)
        slices[z] = cv::repeat(image.pixels(z % image.pageCount()), times, times);
    return sharedVolume(image.kind(), std::move(slices));
}

void racePython(benchmark::State& state, const std::function<void()>& ours, const PythonPeer& peer) {
    static std::map<decltype(std::tuple(peer.volumes, peer.setup, peer.timed)), std::optional<Times>> known;
    const auto [entry, isNew] = known.try_emplace({peer.volumes, peer.setup, peer.timed});
    if (isNew)
        entry->second = timePeer(peer);
    if (!entry->second)
        return state.SkipWithError("the peer failed; it needs Python with NumPy, SciPy and scikit-image");
    state.counters["bytes_per_voxel"] = peakBytesOf(ours) / voxelCount(peer.volumes.at(0).second);
    const Times own = timeIterations(state, ours);
    state.counters["ours_ms"] = own.wall;
    state.counters["peer_ms"] = entry->second->wall;
    state.counters["ratio"] = entry->second->wall / own.wall;
    state.counters["ours_cpu_ms"] = own.processor;
    state.counters["peer_cpu_ms"] = entry->second->processor;
    state.counters["cpu_ratio"] = entry->second->processor / own.processor;
}

void timePerVoxel(benchmark::State& state, const ValuePtr& volume, const std::function<void()>& ours) {
    double bytes = 0;
    const Times own = timeIterations(state, [&] { bytes = peakBytesOf(ours); });
    state.counters["ns_per_voxel"] = 1e6 * own.wall / voxelCount(volume);
    state.counters["cpu_ns_per_voxel"] = 1e6 * own.processor / voxelCount(volume);
    state.counters["bytes_per_voxel"] = bytes / voxelCount(volume);
}

} // namespace gyxel::bench

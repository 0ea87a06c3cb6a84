#include "core/base/jobs.h"
#include "core/base/text.h"
#include "core/files/value_file.h"
#include "core/files/zarr/zarr_stream.h"
#include "core/tiles/tile_grid.h"
#include "tests/benchmarks/harness/race.h"

#include <opencv2/imgproc.hpp>

#include <chrono>
#include <random>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace gyxel;

namespace {

/// A square of this side holds one cell.
constexpr int spacing = 50;

/// A box of a slide of bright ellipses on noise. Each depends only on its place, so that they run across the boxes.
Image slideBox(cv::Rect box) {
    cv::Mat cells(box.size(), CV_8U, cv::Scalar(30));
    for (int row = std::max(box.y / spacing - 1, 0); row <= box.br().y / spacing; ++row) {
        for (int column = std::max(box.x / spacing - 1, 0); column <= box.br().x / spacing; ++column) {
            cv::RNG random(std::mt19937_64(row * 100'003ULL + column)());
            const cv::Point centre(column * spacing + random.uniform(17, 33), row * spacing + random.uniform(17, 33));
            const cv::Size radii{random.uniform(8, 13), random.uniform(8, 13)};
            const double angle = random.uniform(0, 180);
            cv::ellipse(cells, centre - box.tl(), radii, angle, 0, 360, cv::Scalar(random.uniform(120, 200)),
                        cv::FILLED);
        }
    }
    cv::Mat noise(box.size(), CV_8U);
    cv::RNG(box.y * 1'000'003ULL + box.x + 1).fill(noise, cv::RNG::UNIFORM, 0, 12);
    return Image::grey(cells + noise);
}

void writeSlide(int side, const std::filesystem::path& folder) {
    constexpr int block = 2048;
    const TileGrid grid({side, side}, std::nullopt, block);
    ZarrStream stream(slideBox({0, 0, 1, 1}), {side, side, 1}, block, false, folder);
    Progress progress;
    const auto loop = [&](int count, const auto& work) { runAsJobs(count, 2, progress, work); };
    loop(grid.count(), [&](int tile) { stream.write(slideBox(grid.core(tile).rect()), grid.core(tile).begin); });
    stream.finish(loop);
}

struct Cost {
    double seconds = 0;
    double processorSeconds = 0;
    double peakMiB = 0;
};

Cost costOfCountCells(std::vector<std::string> words) {
    words.insert(words.begin(), {GYXEL_CLI, "run", "count_cells"});
    std::vector<char*> arguments(words.size() + 1);
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    // Otherwise the run would wait for the disk to take the slide, or the results of the run before it.
    sync();
    const auto start = std::chrono::steady_clock::now();
    const pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        execv(GYXEL_CLI, arguments.data());
        _exit(127);
    }
    int status = -1;
    rusage usage{};
    if (wait4(child, &status, 0, &usage) != child || status != 0)
        throw std::runtime_error("gyxel-cli failed");
    const auto inSeconds = [](timeval time) {
        return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
    };
    return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
            inSeconds(usage.ru_utime) + inSeconds(usage.ru_stime), static_cast<double>(usage.ru_maxrss) / 1024};
}

/// GYXEL_SLIDE_SIDE sets the side of the slide, which is rounded to whole cells. At 50,000 it needs 12 GB in TMPDIR.
void slideThroughCountCells(benchmark::State& state) {
    const char* given = std::getenv("GYXEL_SLIDE_SIDE");
    const int side = static_cast<int>(parseInteger(given ? given : "").value_or(50'000)) / spacing * spacing;
    const auto folder =
        std::filesystem::temp_directory_path() / ("gyxel-bench-" + std::to_string(std::random_device()()));
    const std::string slide = (folder / "slide.ome.zarr").string();
    const std::string small = (folder / "small.ome.zarr").string();
    const std::string out = (folder / "out").string();
    writeSlide(side, slide);
    writeSlide(4096, small);
    for ([[maybe_unused]] const auto iteration : state) {
        std::array<double, 3> wholeSeconds{};
        std::ranges::generate(wholeSeconds,
                              [&] { return costOfCountCells({small, "--threads", "1", "-o", out}).seconds; });
        std::ranges::sort(wholeSeconds);
        std::filesystem::remove_all(out);
        const Cost one = costOfCountCells({slide, "--tiles", "2048", "--threads", "1", "-o", out});
        std::filesystem::remove_all(out);
        const Cost two = costOfCountCells({slide, "--tiles", "2048", "--threads", "2", "--jobs", "2", "-o", out});
        const double megapixels = 1e-6 * side * side;
        const double wholeRate = 1e-6 * 4096 * 4096 / wholeSeconds[1];
        const LoadedValue summary = readValue(folder / "out" / "summary.csv");
        state.counters["side"] = side;
        state.counters["cells_too_many"] =
            as<Table>(summary.value)->column("count").number(0) - std::pow(side / spacing, 2);
        state.counters["peak_MiB_one_job"] = one.peakMiB;
        state.counters["peak_MiB_two_jobs"] = two.peakMiB;
        state.counters["Mpx_per_s_4096"] = wholeRate;
        state.counters["Mpx_per_s_one_job"] = megapixels / one.seconds;
        state.counters["share_of_rate_on_4096"] = megapixels / one.seconds / wholeRate;
        state.counters["two_jobs_speed_up"] = one.seconds / two.seconds;
        state.counters["processor_s_one_job"] = one.processorSeconds;
        state.counters["processor_s_two_jobs"] = two.processorSeconds;
    }
    std::filesystem::remove_all(folder);
}

} // namespace

BENCHMARK(slideThroughCountCells)->Iterations(1)->Unit(benchmark::kSecond);

#include "core/batch/batch.h"
#include "core/base/parallel.h"
#include "core/files/value_file.h"
#include "core/macro/macro_file.h"
#include "operators/catalogue.h"
#include "tests/benchmarks/harness/race.h"

#include <random>

using namespace gyxel;
using namespace gyxel::bench;

namespace {

/// 10,000 images of 64 × 64 pixels in ten folders, and a macro that labels and measures them.
class SmallImages {
public:
    SmallImages() {
        constexpr int side = 64;
        const cv::Mat& noise = noiseGrey(1024);
        for (int i = 0; i < 10'000; ++i) {
            const cv::Mat tile = noise(cv::Rect(i % 100 * 9, i / 100 * 9, side, side));
            writeValue(folder_ / "in" / std::to_string(i % 10) / (std::to_string(i) + ".png"), Image::grey(tile));
        }
        Registry registry;
        registerBuiltInOperators(registry);
        macro_ = std::make_shared<const Operator>(loadMacro({},
                                                            "gyxel 1\ninput image\nmask = threshold(image)\n"
                                                            "clean = area_threshold(mask)\ncells = label(clean)\n"
                                                            "sizes = measure(cells, image)\noutput cells, sizes\n",
                                                            registry));
    }

    ~SmallImages() {
        std::error_code ignored;
        remove_all(folder_, ignored);
    }

    SmallImages(const SmallImages&) = delete;
    SmallImages& operator=(const SmallImages&) = delete;

    /// From finding the files to the merged table and the manifest, into a fresh folder.
    void run(const std::string& source, int jobs) {
        setThreadCount(1);
        Progress progress;
        const BatchPlan plan = planBatch(
            {.op = macro_, .sources = {{(folder_ / source).string()}}, .folder = folder_ / std::to_string(++runs_)});
        if (runBatch(plan, {.jobs = jobs}, progress).tally.done != plan.taskCount())
            throw std::runtime_error("a file failed");
    }

private:
    std::filesystem::path folder_ =
        std::filesystem::temp_directory_path() / ("gyxel-bench-" + std::to_string(std::random_device()()));
    OperatorPtr macro_;
    int runs_ = 0;
};

SmallImages& smallImages() {
    static SmallImages images;
    return images;
}

void twoJobsAgainstOne(benchmark::State& state) {
    SmallImages& images = smallImages();
    race(state, [&] { images.run("in", 2); }, [&] { images.run("in", 1); });
}

void memoryOfTenTimesTheFiles(benchmark::State& state) {
    SmallImages& images = smallImages();
    images.run("in/0", 2);
    while (state.KeepRunning()) {
        state.counters["MiB_1000"] = peakBytesOf([&] { images.run("in/0", 2); }) / (1 << 20);
        state.counters["MiB_10000"] = peakBytesOf([&] { images.run("in", 2); }) / (1 << 20);
    }
}

} // namespace

BENCHMARK(memoryOfTenTimesTheFiles)->Iterations(1)->Unit(benchmark::kMillisecond);
BENCHMARK(twoJobsAgainstOne)->UseManualTime()->Iterations(3)->Unit(benchmark::kMillisecond);

// The accuracy and the speed of find_nuclei. In the accuracy rows the counters are the figures.

#include "tests/reference/nuclei.h"

#include "core/files/value_file.h"
#include "tests/benchmarks/harness/operators.h"
#include "tests/benchmarks/harness/race.h"
#include "tests/reference/measures.h"

#include <cstdlib>

using namespace gyxel;
using namespace gyxel::bench;
using namespace gyxel::reference;

namespace {

ValuePtr nucleiIn(const cv::Mat& pixels) {
    return runOperator("find_nuclei", {share(pixels.channels() == 3 ? Image::colour(pixels) : Image::grey(pixels))});
}

/// Null, with the row skipped, if it is not set.
const char* publicData(benchmark::State& state) {
    const char* data = std::getenv("GYXEL_TEST_DATA");
    if (!data)
        state.SkipWithError("set GYXEL_TEST_DATA to the folder of public images");
    return data;
}

void accuracyInVolume(benchmark::State& state, const std::string& name) {
    const char* data = publicData(state);
    const auto volumeAt = [&](const char* ending) {
        return runOperator("as_volume", {share(readValue(std::string(data) + "/volumes/" + name + ending).value)});
    };
    const auto tall = [](const ValuePtr& volume) {
        cv::Mat all;
        cv::vconcat(std::get<Image>(*volume).pages(), all);
        all.convertTo(all, CV_32S);
        return all;
    };
    while (data && state.KeepRunning()) {
        ObjectMatches matches;
        matches.add(tall(runOperator("find_nuclei", {volumeAt("_grey.tif")})), tall(volumeAt("_labels.tif")), 0.5);
        state.counters["f1_50"] = matches.f1();
        state.counters["found"] = matches.found;
        state.counters["true"] = matches.expected;
    }
}

void accuracy(benchmark::State& state, const char* kind) {
    const char* data = publicData(state);
    while (data && state.KeepRunning()) {
        ObjectMatches loose;
        ObjectMatches strict;
        for (const OutlinedPicture& picture : testPictures(data, kind)) {
            const ValuePtr labels = nucleiIn(picture.pixels);
            loose.add(pixelsOf(labels), picture.labels, 0.5);
            strict.add(pixelsOf(labels), picture.labels, 0.75);
            state.counters["images"] += 1;
        }
        state.counters["f1_50"] = loose.f1();
        state.counters["f1_75"] = strict.f1();
        state.counters["found"] = loose.found;
        state.counters["true"] = loose.expected;
    }
}

/// A field of 1024×1024 with nuclei of the diameter given. The peer is only a yardstick of the machine.
void speed(benchmark::State& state) {
    const KnownNuclei field = fieldOfNuclei({1024, 1024}, static_cast<double>(state.range(0)), 1);
    const cv::Mat mask = field.labels != 0;
    race(state, [&] { nucleiIn(field.light); }, [&] { preciseMap(mask); });
}

void runOnce(benchmark::internal::Benchmark* benchmark) {
    benchmark->Iterations(1)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(accuracy, dsb_fluorescence, "dsb_fluorescence")->Apply(runOnce);
BENCHMARK_CAPTURE(accuracy, dsb_other, "dsb_other")->Apply(runOnce);
BENCHMARK_CAPTURE(accuracy, dsb_stained, "dsb_stained")->Apply(runOnce);
BENCHMARK_CAPTURE(accuracy, fluorescence, "fluorescence")->Apply(runOnce);
BENCHMARK_CAPTURE(accuracy, he_tnbc, "he_tnbc")->Apply(runOnce);
BENCHMARK_CAPTURE(accuracy, he_monuseg, "he_monuseg")->Apply(runOnce);
BENCHMARK_CAPTURE(accuracyInVolume, embryo, "embryo_16")->Apply(runOnce);
BENCHMARK_CAPTURE(accuracyInVolume, ovule, "ovule_1135")->Apply(runOnce);
BENCHMARK_CAPTURE(accuracyInVolume, synthetic, "synthetic_nuclei")->Apply(runOnce);
BENCHMARK(speed)->Arg(8)->Arg(12)->Arg(20)->Arg(60)->Apply(asRace);

} // namespace

// The accuracy and the speed of the classifier. In the accuracy rows the counters are the figures.

#include "tests/reference/classifier.h"

#include "operators/learning/classifier/encoding.h"
#include "tests/benchmarks/harness/operators.h"
#include "tests/benchmarks/harness/volumes.h"
#include "tests/reference/measures.h"
#include "tests/reference/nuclei.h"

#include <cstdlib>

using namespace gyxel;
using namespace gyxel::bench;
using namespace gyxel::reference;

namespace {

ValuePtr imageOf(const cv::Mat& pixels) {
    return share(pixels.channels() == 3 ? Image::colour(pixels) : Image::grey(pixels));
}

/// Empty, and the row is skipped, without the public images.
std::filesystem::path folderOfKind(benchmark::State& state, const char* kind) {
    if (const char* data = std::getenv("GYXEL_TEST_DATA"))
        return std::filesystem::path(data) / "objects" / kind;
    state.SkipWithError("set GYXEL_TEST_DATA to the folder of public images");
    return {};
}

/// Teaches by the strokes of train/, and finds the objects of `part`. Settings are chosen on "train" only.
void accuracy(benchmark::State& state, const char* kind, const char* part) {
    const std::filesystem::path folder = folderOfKind(state, kind);
    while (!folder.empty() && state.KeepRunning()) {
        ValuePtr model;
        for (const MarkedPicture& picture : markedPictures(folder / "train"))
            model = runOperator("train_classifier", {imageOf(picture.pixels), asGrey(picture.strokes), model});
        ObjectMatches matches;
        for (const OutlinedPicture& picture : outlinedPictures(folder / part))
            matches.add(pixelsOf(runOperator("find_objects", {imageOf(picture.pixels), model})), picture.labels, 0.5);
        const learning::ObjectEvidence evidence = learning::decodeClassifier(std::get<Model>(*model)).evidence;
        state.counters["f1"] = matches.f1();
        state.counters["found"] = matches.found;
        state.counters["true"] = matches.expected;
        state.counters["smallest"] = evidence.smallest();
        state.counters["splits"] = evidence.separation(true) == learning::Separation::Split ? 1 : 0;
    }
}

/// A real picture of unstained cells, mirrored to 1024×1024, with its strokes in the first quarter.
std::pair<ValuePtr, ValuePtr> largePicture(const std::filesystem::path& folder) {
    const MarkedPicture picture = markedPictures(folder / "train").front();
    const cv::Size more = cv::Size(1024, 1024) - picture.pixels.size();
    cv::Mat pixels;
    cv::Mat strokes;
    cv::copyMakeBorder(picture.pixels, pixels, 0, more.height, 0, more.width, cv::BORDER_REFLECT);
    cv::copyMakeBorder(picture.strokes, strokes, 0, more.height, 0, more.width, cv::BORDER_CONSTANT);
    return {asGrey(pixels), asGrey(strokes)};
}

/// The peer has no more features than we have, and as many trees with no more nodes. It uses all cores too.
void prediction(benchmark::State& state) {
    const std::filesystem::path folder = folderOfKind(state, "phase_cells");
    if (folder.empty())
        return;
    const auto [image, strokes] = largePicture(folder);
    const ValuePtr model = runOperator("train_classifier", {image, strokes});
    const learning::Forest forest = learning::decodeClassifier(std::get<Model>(*model)).forest;
    const std::string setup =
        "from skimage.feature import multiscale_basic_features\n"
        "from sklearn.ensemble import RandomForestClassifier\n"
        "def features(a): return multiscale_basic_features(a, sigma_min=0.7, sigma_max=22, num_sigma=6)\n"
        "marks = strokes[0, :512, :512]\n"
        "forest = RandomForestClassifier(" +
        std::to_string(forest.roots.size()) +
        ", max_leaf_nodes=" + std::to_string(forest.nodes.size() / forest.roots.size() + 1) +
        ", n_jobs=-1, random_state=1).fit(features(image[0, :512, :512])[marks > 0], marks[marks > 0])";
    const std::vector inputs{image, model};
    racePython(state, [&] { runOperator("classify", inputs); },
               {{{"image", image}, {"strokes", strokes}},
                setup,
                "forest.predict_proba(features(image[0]).reshape(1024 * 1024, -1))"});
}

/// What the workbench computes after each stroke.
void afterAStroke(benchmark::State& state) {
    const std::filesystem::path folder = folderOfKind(state, "phase_cells");
    if (folder.empty())
        return;
    const auto inputs = largePicture(folder);
    timePerVoxel(state, inputs.first, [&] {
        runOperator("classify", {inputs.first, runOperator("train_classifier", {inputs.first, inputs.second})});
    });
}

const bool registered = []() noexcept {
    for (const char* part : {"train", "test"}) {
        for (const char* kind : {"dsb_stained", "he_tnbc", "he_monuseg", "fluorescence", "phase_cells",
                                 "phase_bacteria", "particles_emps", "precipitates"}) {
            benchmark::RegisterBenchmark((std::string("accuracy/") + part + "/" + kind).c_str(), accuracy, kind, part)
                ->Iterations(1)
                ->Unit(benchmark::kMillisecond);
        }
    }
    return true;
}();
BENCHMARK(prediction)->Apply(asRace);
BENCHMARK(afterAStroke)->Apply(asRace);

} // namespace

#include "operators/learning/classifier/teaching.h"

#include "core/base/error.h"
#include "operators/learning/classifier/planes.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <map>
#include <mutex>

namespace gyxel::learning {
namespace {

std::string channelsInWords(int count) {
    return std::to_string(count) + (count == 1 ? " channel" : " channels");
}

cv::Mat classNumbersOf(const cv::Mat& strokes) {
    if (strokes.depth() == CV_8U)
        return strokes;
    cv::Mat bytes;
    cv::Mat back;
    strokes.convertTo(bytes, CV_8U);
    bytes.convertTo(back, strokes.depth());
    if (!samePixels(back, strokes))
        throw Error("the strokes hold other values than whole numbers from 0 to 255; draw with 1 for the background, "
                    "2 for objects and 3 for edges, and give the image before the strokes");
    return bytes;
}

/// The strokes as uint8, on the axes of the image without its channels.
Image strokesFor(const Image& image, const Image& strokes) {
    std::vector<cv::Mat> pages(strokes.pages().size());
    std::ranges::transform(strokes.pages(), pages.begin(), classNumbersOf);
    const Image numbers = Image(Kind::Grey, std::move(pages))
                              .withAxes(strokes.pageCount() == image.pageCount() ? image.axes() : strokes.axes());
    const Image joined = joinedChannels(numbers, [](const cv::Mat& a, const cv::Mat& b) { return cv::max(a, b); });
    const Axes axes = oneChannel(image, 0).axes();
    if (joined.pageCount() != axes.pageCount())
        throw Error("the image has " + image.axes().describe() + ", and the strokes have " + strokes.axes().describe() +
                    "; give a page of strokes for each slice and frame, or pick the one that you drew on");
    return joined.withAxes(axes);
}

/// Calls `work` for each scene that has strokes, and gives the results in the order of the pages.
template <class Result, class Work>
std::vector<Result> fromMarkedScenes(Call& call, const Work& work) {
    std::map<int, Result> byPage;
    std::mutex guard;
    runSceneByScene(call, std::nullopt, 0, [&](Call& part, const Scene& scene) {
        const Voxels strokes(part.image(1));
        if (std::ranges::any_of(strokes.slices(), [](const cv::Mat& slice) { return cv::countNonZero(slice) > 0; })) {
            Result result = work(part, scene, strokes);
            const std::scoped_lock lock(guard);
            byPage[part.page().index] = std::move(result);
        }
        return std::vector<Value>();
    });
    std::vector<Result> inOrder;
    inOrder.reserve(byPage.size());
    for (auto& [page, result] : byPage)
        inOrder.push_back(std::move(result));
    return inOrder;
}

void checkClasses(const std::vector<int>& classes, Call& call) {
    if (classes.empty())
        throw Error("the strokes mark no pixel; draw on the background with 1, and on some objects with 2");
    if (classes.size() == 1)
        throw Error("the strokes mark only one class (" + nameOfClass(classes.front()) + "); draw on " +
                    (classes.front() == backgroundClass ? "some objects" : "the background") + " too");
    if (classes.front() != backgroundClass)
        call.warn("No stroke marks the background, so all of it is given to other classes. Draw on it with 1.");
}

} // namespace

void checkLayout(const Image& image, InputLayout layout, Call& call) {
    if (const int channels = image.axes().channelCount(); channels != layout.channels)
        throw Error("the model was taught on " + channelsInWords(layout.channels) + ", and the image has " +
                    channelsInWords(channels) + "; give it the same channels, or teach a new model");
    if (layout.isVolume && !image.isVolume())
        throw Error("the model was taught on a volume; run as_volume on the image, or teach a model on planes");
    if (!layout.isVolume && image.isVolume())
        call.note("The model was taught on planes, so it looked at each slice alone.");
    if (layout.isColour && image.kind() != Kind::Colour)
        call.warn(
            "The model was taught on colours, and the image is grey. Give the colour image, or teach on grey ones.");
    else if (!layout.isColour && image.kind() == Kind::Colour)
        call.note("The model was taught on grey images, so the colours were made grey.");
}

Classifier taught(Classifier classifier, Call& call, int trees, std::uint64_t seed) {
    const Image& image = call.image();
    call.requireSameSize(0, 1);
    if (classifier.examples.classes.empty())
        classifier.input = {image.axes().channelCount(), image.kind() == Kind::Colour, image.isVolume()};
    if (classifier.input.channels > maxChannels)
        throw Error("a classifier takes at most " + channelsInWords(maxChannels) +
                    "; pick those that show the objects");
    if (image.isVolume() && !classifier.input.isVolume)
        throw Error("the earlier model was taught on planes; run as_pages on the image, or teach a new model");
    checkLayout(image, classifier.input, call);
    const std::vector<ValuePtr> inputs{call.inputs().front(), share(strokesFor(image, call.image(1)))};
    const auto stage = [&](Progress& progress) {
        return Call(call.op(), inputs, call.arguments(), progress, call.diagnostics());
    };

    // The features of a lone scene serve twice. Those of a stack might not fit the memory.
    const bool isLone = (image.isVolume() ? 1 : image.axes().slices) * image.axes().frames == 1;
    std::optional<SceneFeatures> kept;
    Progress looking(call.progress(), 0, 0.3);
    Call first = stage(looking);
    Examples& examples = classifier.examples;
    const auto collect = [&](Call& part, const Scene& scene, const Voxels& strokes) {
        const SceneFeatures features(scene, classifier.input, part.progress());
        if (isLone)
            kept = features;
        return features.examplesUnder(strokes);
    };
    for (const Examples& more : fromMarkedScenes<Examples>(first, collect)) {
        examples.classes.insert(examples.classes.end(), more.classes.begin(), more.classes.end());
        examples.features.insert(examples.features.end(), more.features.begin(), more.features.end());
    }
    const std::vector<int> classes = examples.distinctClasses();
    checkClasses(classes, call);
    classifier.forest = growForest(examples, classifier.input.featureGroups(), trees, seed, call.progress());

    // Some of the trees show the objects well enough, and the user is waiting for the prediction.
    constexpr std::size_t judgingTrees = 20;
    Forest quick = classifier.forest;
    quick.roots.resize(std::min(quick.roots.size(), judgingTrees));
    Progress judging(call.progress(), 0.5, 1);
    Call second = stage(judging);
    const auto judge = [&](Call& part, const Scene& scene, const Voxels& strokes) {
        const SceneFeatures features = kept ? *kept : SceneFeatures(scene, classifier.input, part.progress());
        Progress silent = Progress::silentPartOf(part.progress());
        return evidenceOf(features.predict(quick, classes, part.progress()), strokes, scene.voxel, silent);
    };
    for (const ObjectEvidence& more : fromMarkedScenes<ObjectEvidence>(second, judge))
        classifier.evidence.add(more);
    return classifier;
}

} // namespace gyxel::learning

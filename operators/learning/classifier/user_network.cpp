#include "operators/learning/classifier/user_network.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/models/onnx_outline.h"
#include "operators/common/samples.h"
#include "operators/learning/classifier/planes.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <numeric>

namespace gyxel::learning {
namespace {

/// Those that OpenCV 4.6 runs and that suit an image. None of them loops, branches, or opens a file.
constexpr std::string_view knownLayers =
    "Abs Add AveragePool BatchNormalization Cast Clip Concat Constant ConstantOfShape Conv ConvTranspose DepthToSpace "
    "Div Dropout Elu Exp Expand Flatten Gather Gemm GlobalAveragePool GlobalMaxPool HardSigmoid HardSwish Identity "
    "InstanceNormalization LeakyRelu Log LogSoftmax LRN MatMul Max MaxPool Min Mul Neg Pad Pow PRelu ReduceMax "
    "ReduceMean ReduceSum Relu Reshape Resize Selu Shape Sigmoid Slice Softmax Softplus SpaceToDepth Split Sqrt "
    "Squeeze Sub Sum Tanh Transpose Unsqueeze Upsample";

NetworkGeometry geometryOf(const Model& model) {
    const OnnxOutline outline = outlineOfOnnx(*model.bytes);
    const std::vector<std::string> known = splitText(knownLayers, ' ');
    for (const std::string& layer : outline.layers) {
        if (std::ranges::find(known, layer) == known.end())
            throw Error("the network has a layer of the type '" + layer +
                        "', which cannot be run; export it at opset 11 without that layer");
    }
    if (outline.inputs.size() != 1 || outline.outputCount != 1 || outline.inputs.front().size() != 4)
        throw Error("the network does not take one image and give one result; export it with one input and one output "
                    "of the shape batch × channels × height × width");
    const std::vector<std::int64_t>& shape = outline.inputs.front();
    constexpr int leastSide = 16;
    constexpr int greatestSide = 4096;
    const auto isSide = [](std::int64_t side) { return side == 0 || (side >= leastSide && side <= greatestSide); };
    if (shape[0] > 1 || shape[1] < 1 || shape[1] > maxChannels || !isSide(shape[2]) || !isSide(shape[3]))
        throw Error("the network's input has a shape that cannot be used; export it as 1 × channels × height × width, "
                    "with the channels first, and sides that are left open or from 16 to 4096");
    return {.multiple = 32,
            .reach = 96,
            .channels = static_cast<int>(shape[1]),
            .fixedSize = {static_cast<int>(shape[3]), static_cast<int>(shape[2])}};
}

std::vector<Voxels> planesFor(const Scene& scene, int wanted, Call& call) {
    std::vector<Voxels> planes = floatPlanes(scene, scene.isColour() && wanted == std::ssize(scene.channels));
    if (scene.isColour() && wanted == std::ssize(scene.channels))
        call.note("The network takes grey images, so the colours were made grey.");
    if (planes.size() == 1 && wanted == 3)
        call.note("The network takes three channels, so the grey image was given to each.");
    else if (std::ssize(planes) != wanted)
        throw Error("the network takes " + std::to_string(wanted) + " channels, and the image has " +
                    std::to_string(planes.size()) + "; give it the channels that it was trained on");
    return planes;
}

/// Whether each voxel has shares from 0 to 1, which add up to 1 if there are several.
bool areProbabilities(const std::vector<Voxels>& maps) {
    constexpr double slack = 1e-3;
    for (int z = 0; z < maps.front().extent().depth; ++z) {
        cv::Mat sum = zeroPixels(maps.front().extent().sliceSize(), CV_32F);
        for (const Voxels& map : maps) {
            if (!cv::checkRange(map.slice(z), true, nullptr, -slack, 1 + slack))
                return false;
            sum += map.slice(z);
        }
        if (maps.size() > 1 && !cv::checkRange(sum, true, nullptr, 1 - slack, 1 + slack))
            return false;
    }
    return true;
}

void applySoftmax(std::vector<Voxels>& maps) {
    for (int z = 0; z < maps.front().extent().depth; ++z) {
        cv::Mat greatest = maps.front().slice(z).clone();
        for (const Voxels& map : maps)
            cv::max(greatest, map.slice(z), greatest);
        cv::Mat sum = zeroPixels(greatest.size(), CV_32F);
        for (Voxels& map : maps) {
            cv::exp(map.slice(z) - greatest, map.slice(z));
            sum += map.slice(z);
        }
        for (Voxels& map : maps)
            map.slice(z) /= sum;
    }
}

} // namespace

UserNetwork::UserNetwork(const Model& model, NetworkScaling scaling)
    : geometry_(geometryOf(model)), scaling_(scaling), network_(model, geometry_) {
    Progress progress;
    const std::size_t maps = network_.predict(zeroPixels({1, 1}, CV_32F), progress).size();
    if (maps > 255)
        throw Error("the network gives more than 255 classes; export it with fewer");
    classes_.resize(std::max<std::size_t>(maps, 2));
    std::iota(classes_.begin(), classes_.end(), backgroundClass);
}

ClassMaps UserNetwork::predict(const Scene& scene, Call& call) {
    const Extent extent = scene.extent();
    checkMemory(static_cast<double>(extent.count()) * 4 *
                    (2 * geometry_.channels + static_cast<int>(classes_.size()) + 2),
                "running the network on this image");
    ClassMaps result{.classes = classes_, .valid = validVoxels(scene)};
    std::vector<Voxels> planes = planesFor(scene, geometry_.channels, call);
    const SampleType type = sampleType(scene.channels.front().slice(0));
    for (Voxels& plane : planes) {
        const auto [lowest, median, highest] =
            scene.ofWholeImage("quantiles " + std::to_string(&plane - planes.data()), [&] {
                const ValueSample sample(plane, result.valid);
                return std::array{sample.quantile(0.01), sample.quantile(0.5), sample.quantile(0.998)};
            });
        const double low = scaling_ == NetworkScaling::Percentiles ? lowest : 0;
        const double high = scaling_ == NetworkScaling::Percentiles ? highest
                            : scaling_ == NetworkScaling::Range     ? nominalRange(type).most
                                                                    : 1;
        rescale(plane, result.valid, {low, high > low ? high - low : 1}, median);
    }

    std::vector<std::vector<cv::Mat>> slices;
    for (int z = 0; z < extent.depth; ++z) {
        std::vector<cv::Mat> channels(planes.size());
        std::ranges::transform(planes, channels.begin(), [z](const Voxels& plane) { return plane.slice(z); });
        cv::Mat input;
        cv::merge(channels, input);
        Progress step(call.progress(), 1.0 * z / extent.depth, (z + 1.0) / extent.depth);
        const std::scoped_lock lock(guard_);
        constexpr int tileSide = 512;
        const std::vector<cv::Mat> maps = network_.predict(input, step, tileSide);
        if (!std::ranges::all_of(maps, allFinite))
            throw Error("the network gives values that are no numbers; check its weights, and the parameter scaling");
        slices.resize(maps.size());
        for (std::size_t i = 0; i < maps.size(); ++i)
            slices[i].push_back(maps[i]);
    }
    for (std::vector<cv::Mat>& map : slices)
        result.scores.emplace_back(std::move(map));
    const bool areLogits = !areProbabilities(result.scores);
    if (result.scores.size() == 1) {
        const auto rest = [&](const cv::Mat& map, int) -> cv::Mat { return areLogits ? map * 0 : 1 - map; };
        result.scores.insert(result.scores.begin(), changedSlices(result.scores.front(), rest));
    }
    if (areLogits) {
        call.note("The network's values are no probabilities, so they were taken for logits.");
        applySoftmax(result.scores);
    }
    return result;
}

} // namespace gyxel::learning

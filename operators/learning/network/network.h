#pragma once

#include "core/base/progress.h"
#include "core/values/model.h"
#include "operators/learning/runtime/runtime.h"

#include <filesystem>
#include <vector>

namespace gyxel::learning {

/// How a convolutional network maps its input to its output. All are in pixels of the input.
struct NetworkGeometry {
    /// The side of one pixel of the output.
    int stride = 1;
    /// The sides of the input must be multiples of this, which is itself a multiple of `stride`.
    int multiple = 1;
    /// No pixel further away changes an output. A multiple of `multiple`.
    int reach = 0;
    int channels = 3;
    /// The sides that the input must have; 0 for a side that is left open.
    cv::Size fixedSize;
};

/// A convolutional network from some channels to some maps. One thread at a time may use it; it runs on all threads.
/// Results do not depend on the number of threads, but their last bits do depend on the processor's instruction set.
class Network {
public:
    /// The built-in network. Throws an `Error` if the file is missing or damaged.
    Network(const std::filesystem::path& onnx, NetworkGeometry geometry);
    /// A user's network. The first one loads OpenCV's dnn library. Its `Error` names the layer that cannot be run.
    Network(const Model& onnx, NetworkGeometry geometry);

    /// The float32 maps of a float32 `image` of one channel or of all, whose sides are multiples of the stride.
    /// The image is mirrored at its border. It is cut into tiles of at most about `tileSide`, which overlap by the
    /// network's reach, so that the maps are those of one pass over the whole image. Tiles of a fixed side overlap by
    /// a quarter of it. Throws an `Error` if the network fails, or its maps have another size.
    std::vector<cv::Mat> predict(const cv::Mat& image, Progress& progress, int tileSide = 1024);

private:
    std::unique_ptr<Runtime> runtime_;
    NetworkGeometry geometry_;
};

} // namespace gyxel::learning

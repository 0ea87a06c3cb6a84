#pragma once

#include "core/base/progress.h"
#include "operators/learning/runtime/runtime.h"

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
};

/// A convolutional network from three channels to some maps. One thread at a time may use it; it runs on all threads.
/// The first one loads OpenCV's dnn library. Results do not depend on the number of threads, but their last bits do
/// depend on the processor's instruction set.
class Network {
public:
    /// Throws an `Error` if the file or the library cannot be loaded.
    Network(const std::filesystem::path& onnx, NetworkGeometry geometry);

    /// The float32 maps of a float32 `image` of one or three channels, whose sides are multiples of the stride.
    /// The image is mirrored at its border. It is cut into tiles of at most about `tileSide`, which overlap by the
    /// network's reach, so that the maps are those of one pass over the whole image.
    std::vector<cv::Mat> predict(const cv::Mat& image, Progress& progress, int tileSide = 1024);

private:
    std::unique_ptr<Runtime> runtime_;
    NetworkGeometry geometry_;
};

} // namespace gyxel::learning

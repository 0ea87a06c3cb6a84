#include "operators/learning/runtime/runtime.h"

#include <opencv2/dnn.hpp>

namespace gyxel::learning {
namespace {

class OpenCvRuntime final : public Runtime {
public:
    explicit OpenCvRuntime(const std::filesystem::path& onnx) : net_(cv::dnn::readNetFromONNX(onnx.string())) {
        net_.setPreferableBackend(cv::dnn::DNN_BACKEND_OPENCV);
        net_.setPreferableTarget(cv::dnn::DNN_TARGET_CPU);
    }

    cv::Mat forward(const cv::Mat& tensor) override {
        net_.setInput(tensor);
        return net_.forward();
    }

private:
    cv::dnn::Net net_;
};

} // namespace

void gyxelOpenRuntime(const std::filesystem::path& onnx, std::unique_ptr<Runtime>& runtime) {
    runtime = std::make_unique<OpenCvRuntime>(onnx);
}

} // namespace gyxel::learning

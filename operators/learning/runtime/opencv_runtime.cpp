#include "operators/learning/runtime/runtime.h"

#include <opencv2/core/utils/logger.hpp>
#include <opencv2/dnn.hpp>

namespace gyxel::learning {
namespace {

class OpenCvRuntime final : public Runtime {
public:
    explicit OpenCvRuntime(std::string_view onnx) : net_(cv::dnn::readNetFromONNX(onnx.data(), onnx.size())) {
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

void gyxelOpenRuntime(std::string_view onnx, std::unique_ptr<Runtime>& runtime) {
    // OpenCV would print what it also throws.
    cv::utils::logging::setLogLevel(cv::utils::logging::LOG_LEVEL_SILENT);
    runtime = std::make_unique<OpenCvRuntime>(onnx);
}

} // namespace gyxel::learning

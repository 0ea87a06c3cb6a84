#include "operators/learning/nuclei/nucleus_maps.h"

#include "core/base/folders.h"
#include "core/values/pixels.h"
#include "operators/common/lines.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel::learning {

Network nucleusNetwork() {
    return {shareFolder() / "networks" / "nuclei.onnx", {.stride = 2, .multiple = 16, .reach = 80}};
}

cv::Mat rescaled(const cv::Mat& image, double scale) {
    const auto even = [&](int side) { return 2 * std::max(cvRound(side * scale / 2), 1); };
    const cv::Size size(even(image.cols), even(image.rows));
    if (size == image.size())
        return image;
    cv::Mat result = newPixels(size, image.type());
    cv::resize(image, result, size, 0, 0, scale < 1 ? cv::INTER_AREA : cv::INTER_LINEAR);
    return result;
}

NucleusMaps predictMaps(Network& network, const cv::Mat& image, Progress& progress) {
    const auto probabilities = [](const cv::Mat& logits) {
        return transformPixels<float>(logits, [](float logit) { return 1 / (1 + std::exp(-logit)); });
    };
    const std::vector<cv::Mat> maps = network.predict(image, progress);
    return {probabilities(maps.at(0)), probabilities(maps.at(1)), probabilities(maps.at(2)), maps.at(3)};
}

} // namespace gyxel::learning

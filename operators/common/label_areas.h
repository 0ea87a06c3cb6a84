#pragma once

#include <opencv2/core/mat.hpp>

#include <cstdint>
#include <map>

namespace gyxel {

/// For each object of int32 `labels` that has a pixel in `region`, how many it has there. An empty region is the page.
std::map<int, std::int64_t> labelAreas(const cv::Mat& labels, const cv::Mat& region = {});

} // namespace gyxel

#pragma once

#include "operators/learning/forest/forest.h"

#include <opencv2/core.hpp>

#include <filesystem>
#include <span>

namespace gyxel::reference {

/// The votes for each class on one pixel, by walking down one tree after another.
std::vector<int> votesOneByOne(const learning::Forest& forest, std::span<const std::int8_t> features);

/// uint8 strokes on every `step`th row of int32 `labels`: 1 on the background and 2 on objects, and with `marksEdges`
/// 3 on the pixels of an object that touch another value.
cv::Mat strokesOnRows(const cv::Mat& labels, int step, bool marksEdges);

struct MarkedPicture {
    cv::Mat pixels;
    cv::Mat strokes;
};

/// Each NAME.png of a folder with its NAME_strokes.png, in order of name.
std::vector<MarkedPicture> markedPictures(const std::filesystem::path& folder);

} // namespace gyxel::reference

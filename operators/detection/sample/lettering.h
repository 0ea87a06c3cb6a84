#pragma once

#include "core/base/progress.h"

#include <opencv2/core/mat.hpp>

#include <vector>

namespace gyxel::detection {

/// The boxes of scale bars and lines of text that were drawn into a picture, in its highest or its lowest value.
/// A scale bar is a long, upright or level, filled rectangle that does not touch the border. Text is a row of at least
/// three shapes made of thin strokes, of like height and on one base line, or any such shape beside a scale bar.
std::vector<cv::Rect> findLettering(const cv::Mat1f& values, const cv::Mat1b& sample, Progress& progress);

} // namespace gyxel::detection

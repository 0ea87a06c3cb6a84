#pragma once

#include "core/base/progress.h"
#include "operators/common/samples.h"

#include <optional>

namespace gyxel::detection {

/// Whether the fibres of a grey page are bright or dark; nothing if that is not clear. The two edges of a fibre are
/// parallel, and those of the gaps between fibres seldom are. So rays are sent from the edges into the bright side and
/// into the dark one, as in the stroke width transform (Epshtein, Ofek and Wexler 2010), and those that cross a band
/// are counted. Only the pixels of `sample` take part, and of a large image only the middle.
std::optional<Objects> sideOfFibres(const cv::Mat& grey, const cv::Mat1b& sample, Progress& progress);

} // namespace gyxel::detection

#pragma once

#include "core/base/jobs.h"
#include "core/review/batch_review.h"

namespace gyxel {

/// A picture of one file of a batch in 8-bit red, green and blue, whose longer side is `side`: the outlines of its
/// labels or its mask over its input; or else the picture that the macro drew, another result, or the input alone. Of a
/// stack it shows the middle slice of the first channel and frame. Empty if none of them can be read.
cv::Mat previewOf(const BatchReview& review, std::size_t file, int side, MemoryGate& gate);

} // namespace gyxel

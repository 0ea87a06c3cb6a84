#pragma once

#include "operators/detection/sample/mask_parts.h"

namespace gyxel::detection {

/// How the contrast changes across the edge of a candidate object.
struct EdgeProfile {
    /// The value that nine tenths of the object stay below.
    float peak = 0;
    /// The medians of a band just inside the edge, and of one just outside.
    float inner = 0;
    float outer = 0;

    /// Near 1 for a sharp edge, and near 0 for haze or a halo.
    float sharpness() const { return peak > 0 ? (inner - outer) / peak : 0; }
};

/// The bands lie `distance` pixels from the edge, and only where `sample` is set.
EdgeProfile edgeProfile(const MaskPart& part, const cv::Mat1f& contrast, const cv::Mat1b& sample, int distance);

} // namespace gyxel::detection

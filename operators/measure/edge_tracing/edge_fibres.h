#pragma once

#include "operators/measure/fibres/fibres.h"

namespace gyxel::measure {

struct EdgeLimits {
    /// The least strength of a fibre's edges, as a share of that of the typical fibre.
    double minEdge = 0;
    /// The least contrast on a fibre's centre line.
    double minContrast = 0;
};

/// Traces fibres by their two edges in `contrast`, a grey picture that is 0 on the background. It separates fibres that
/// overlap or lie side by side, but needs edges that are nearly parallel. The picture is halved in size up to three
/// times, and the size at which the edges pair best is used, so widths from 3 to about 700 pixels need no setting.
///
/// The uint8 `mask` tells what is known to be fibre. Elsewhere a fibre's edges must stand well out of the noise, and an
/// empty mask gives no fibres. They come in the order of `traceFibres`.
std::vector<TracedFibre> traceFibresByEdges(const cv::Mat& contrast, const cv::Mat& mask, cv::Size2d pixel,
                                            const FibreLimits& limits, const EdgeLimits& edgeLimits,
                                            Progress& progress);

/// Whether the fibres of the mask describe the picture: if they have the same widths at the same places as those that
/// were traced by edges, as when fibres stand alone; or if they are mostly too thin or curled to be traced by edges.
/// Unless the user has set the level of the mask, most of its fibres must also have edges, which letters and rims lack.
bool isMaskEnough(const std::vector<TracedFibre>& byMask, const std::vector<TracedFibre>& byEdges, cv::Size imageSize,
                  bool isLevelSet);

} // namespace gyxel::measure

#pragma once

#include "operators/measure/strands/strands.h"

namespace gyxel::measure {

/// Two fibres that cross just outside the picture leave one strand, with a sharp corner at the frame. Parts each strand
/// at such corners. Kinks elsewhere stay, since they belong to a fibre's curl.
StrandNetwork cutAtBorderCorners(StrandNetwork network, cv::Size imageSize);

} // namespace gyxel::measure

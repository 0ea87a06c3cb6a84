#pragma once

#include "operators/measure/strands/strands.h"

namespace gyxel::measure {

/// Two fibres that cross just outside the image form one strand with a sharp corner at the border. Cuts the strands at
/// such corners. Corners elsewhere are kept, because they are part of the curl of a fibre.
StrandNetwork cutAtBorderCorners(StrandNetwork network, cv::Size imageSize);

} // namespace gyxel::measure

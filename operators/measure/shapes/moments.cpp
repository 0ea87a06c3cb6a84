#include "operators/measure/shapes/moments.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gyxel::measure {

MomentEllipse ellipseOf(const SecondMoments& moments, cv::Size2d pixel) {
    const double xx = moments.xx / moments.mass * pixel.width * pixel.width;
    const double yy = moments.yy / moments.mass * pixel.height * pixel.height;
    // Rounding must not give a symmetric shape a tilt, nor flip an upright one from 90° to −90°.
    const auto significant = [&](double moment) { return std::abs(moment) > 1e-11 * (xx + yy) ? moment : 0.0; };
    const double cosine = significant(xx - yy);
    const double sine = significant(-2 * moments.xy / moments.mass * pixel.area());
    const double gap = std::hypot(cosine, sine);
    return {std::sqrt(8 * (xx + yy + gap)), std::sqrt(8 * std::max(xx + yy - gap, 0.0)),
            std::atan2(sine, cosine) * 90 / std::numbers::pi};
}

} // namespace gyxel::measure

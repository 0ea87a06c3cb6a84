#include "operators/general/arithmetic/curve.h"

#include "core/values/row_bands.h"
#include "operators/common/samples.h"
#include "operators/general/arithmetic/double_kernel.h"

#include <cmath>

namespace gyxel::general {

double Curve::operator()(double value) const {
    if (shape == Shape::Logarithm)
        return value > 0 ? std::log(value) : std::nan("");
    const double share = (value - range.least) / range.span();
    if (shape == Shape::Gamma)
        return range.span() > 0 && value >= range.least ? range.least + range.span() * std::pow(share, amount) : value;
    if (std::isnan(value))
        return value;
    return value <= range.least ? 0 : value >= range.most ? amount : amount * share;
}

cv::Mat applyCurve(const cv::Mat& pixels, int depth, const Curve& curve) {
    if (pixels.depth() != CV_32F || depth != CV_32F)
        return mapSamples(pixels, depth, curve);
    cv::Mat result = newPixels(pixels.size(), pixels.type());
    forEachRowBand(pixels, [&](cv::Range rows) {
        for (int y = rows.start; y < rows.end; ++y)
            writeCurve(result.ptr<float>(y), pixels.ptr<float>(y), curve, pixels.cols * pixels.channels());
    });
    return result;
}

} // namespace gyxel::general

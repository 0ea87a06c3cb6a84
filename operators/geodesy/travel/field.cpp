#include "operators/geodesy/travel/field.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/values/pixels.h"

#include <limits>

namespace gyxel::geodesy {

Field::Field(const cv::Mat& values, MoveCost moveCost, Connectivity connectivity)
    : grid_(values.size()), values_(grid_.filled(CV_32F, std::numeric_limits<double>::infinity())), moveCost_(moveCost),
      connectivity_(connectivity) {
    values.convertTo(grid_.inside(values_), CV_32F);
    const auto* converted = values_.ptr<float>();
    grid_.forEachPixel([&](int p) {
        const double value = converted[p];
        const auto refuse = [&](const std::string& problem) {
            const cv::Point at = grid_.point(p);
            throw Error("the cost at (" + std::to_string(at.x) + ", " + std::to_string(at.y) + ") is " + problem);
        };
        if (std::isnan(value))
            refuse("NaN; give such pixels a value, or infinity to make them obstacles");
        if (value < 0 && moveCost == MoveCost::PerPixel)
            refuse(formatNumber(value, 7) +
                   ", but costs must not be negative; add a constant, or set field=difference");
        if (values.depth() == CV_32S && std::abs(value) >= 0x1p24 && value != values.at<std::int32_t>(grid_.point(p)))
            refuse("too large to be exact in float32; convert the costs to that type first");
    });
}

cv::Mat perspectiveScale(cv::Size size, double top, double bottom) {
    cv::Mat scale = newPixels(size, CV_32F);
    for (int y = 0; y < size.height; ++y) {
        const double down = 1.0 * y / std::max(size.height - 1, 1);
        std::fill_n(scale.ptr<float>(y), size.width, static_cast<float>(1 / ((1 - down) / top + down / bottom)));
    }
    return scale;
}

} // namespace gyxel::geodesy

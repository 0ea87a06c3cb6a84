#include "tests/benchmarks/harness/operators.h"

#include "core/operator/invoke.h"
#include "core/operator/registry.h"
#include "operators/catalogue.h"

#include <opencv2/imgproc.hpp>

namespace gyxel::bench {
namespace {

struct BuiltInOperators : Registry {
    BuiltInOperators() { registerBuiltInOperators(*this); }
};

} // namespace

ValuePtr runOperator(std::string_view id, const std::vector<ValuePtr>& inputs, const Arguments& arguments) {
    static const BuiltInOperators registry;
    Progress progress;
    return gyxel::invoke(*registry.get(id), inputs, arguments, progress).values.front();
}

ValuePtr asMask(const cv::Mat& pixels) {
    return share(Image::mask(pixels));
}

ValuePtr asGrey(const cv::Mat& pixels) {
    return share(Image::grey(pixels));
}

const cv::Mat& pixelsOf(const ValuePtr& image) {
    return std::get<Image>(*image).pixels();
}

void preciseMap(const cv::Mat& mask) {
    cv::Mat map;
    cv::distanceTransform(mask, map, cv::DIST_L2, cv::DIST_MASK_PRECISE);
}

} // namespace gyxel::bench

#include "operators/general/intensity/arithmetic.h"

#include "core/base/error.h"

#include <opencv2/core.hpp>

#include <cfloat>
#include <cmath>

namespace gyxel {
namespace {

double combine(double a, Arithmetic operation, double b) {
    switch (operation) {
    case Arithmetic::Add:
        return a + b;
    case Arithmetic::Subtract:
        return a - b;
    case Arithmetic::Multiply:
        return a * b;
    case Arithmetic::Divide:
        return b != 0 ? a / b : std::nan("");
    case Arithmetic::Minimum:
        return std::isnan(b) ? b : std::min(a, b);
    case Arithmetic::Maximum:
        return std::isnan(b) ? b : std::max(a, b);
    case Arithmetic::AbsoluteDifference:
        break;
    }
    return std::abs(a - b);
}

int depthToHold(double value) {
    if (!(value >= INT32_MIN && value <= INT32_MAX) || value != static_cast<int>(value))
        return CV_32F;
    return value < 0 || value > UINT16_MAX ? CV_32S : value > UINT8_MAX ? CV_16U : CV_8U;
}

/// Row `y` of `pixels`, or its only pixel, spread over all of `row`.
void loadRow(const cv::Mat& pixels, int y, cv::Mat& row) {
    if (pixels.total() == 1 && pixels.channels() == 1) {
        row = cv::Scalar::all(pixels.depth() == CV_64F ? pixels.at<double>(0) : sampleAt(pixels, {}));
    } else if (pixels.channels() == row.channels()) {
        pixels.row(y).convertTo(row, CV_64F);
    } else {
        cv::Mat single;
        pixels.row(y).convertTo(single, CV_64F);
        cv::merge(std::vector{single, single, single}, row);
    }
}

} // namespace

Calculated calculate(const cv::Mat& first, Arithmetic operation, const cv::Mat& second, int leastDepth) {
    const int channels = std::max(first.channels(), second.channels());
    Calculated result{newPixels(first.size(), CV_MAKETYPE(leastDepth, channels))};
    cv::Mat left(1, first.cols, CV_64FC(channels));
    cv::Mat right = left.clone();
    int depth = leastDepth;
    for (int y = 0; y < first.rows; ++y) {
        loadRow(first, y, left);
        loadRow(second, y, right);
        auto* values = left.ptr<double>();
        const auto* operands = right.ptr<double>();
        for (int i = 0, count = first.cols * channels; i < count; ++i) {
            const double value = values[i] = combine(values[i], operation, operands[i]);
            depth = std::max(depth, depthToHold(value));
            if (depth != CV_32F)
                continue;
            if (std::isfinite(value) && std::abs(value) > FLT_MAX)
                throw Error("the result is too large for float32; scale the values down first");
            result.undefined = result.undefined || (operation == Arithmetic::Divide && operands[i] == 0);
            result.rounded =
                result.rounded || (leastDepth != CV_32F && std::abs(static_cast<float>(value) - value) >= 1);
        }
        if (depth != result.pixels.depth()) {
            result.pixels = newPixels(first.size(), CV_MAKETYPE(depth, channels));
            y = -1;
        } else {
            left.convertTo(result.pixels.row(y), depth);
        }
    }
    return result;
}

} // namespace gyxel

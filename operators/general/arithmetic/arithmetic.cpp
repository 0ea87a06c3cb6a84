#include "operators/general/arithmetic/arithmetic.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "operators/general/arithmetic/arithmetic_kernel.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <atomic>
#include <cfloat>
#include <cmath>
#include <functional>
#include <span>

namespace gyxel::general {
namespace {

void combineRows(std::span<double> values, Arithmetic operation, const double* operands) {
    const auto each = [&](auto combine) {
        std::transform(values.begin(), values.end(), operands, values.begin(), combine);
    };
    switch (operation) {
    case Arithmetic::Add:
        return each(std::plus());
    case Arithmetic::Subtract:
        return each(std::minus());
    case Arithmetic::Multiply:
        return each(std::multiplies());
    case Arithmetic::Divide:
        return each([](double a, double b) { return b != 0 ? a / b : std::nan(""); });
    case Arithmetic::Minimum:
        return each([](double a, double b) { return std::isnan(b) ? b : std::min(a, b); });
    case Arithmetic::Maximum:
        return each([](double a, double b) { return std::isnan(b) ? b : std::max(a, b); });
    case Arithmetic::AbsoluteDifference:
        return each([](double a, double b) { return std::abs(a - b); });
    }
}

int depthToHold(std::span<const double> values) {
    int bits = 0;
    for (const double value : values) {
        if (!(value >= INT32_MIN && value <= INT32_MAX) || value != static_cast<int>(value))
            return CV_32F;
        bits |= static_cast<int>(value);
    }
    return bits < 0 || bits > UINT16_MAX ? CV_32S : bits > UINT8_MAX ? CV_16U : CV_8U;
}

bool isConstant(const cv::Mat& operand) {
    return operand.total() == 1 && operand.channels() == 1;
}

double valueOfConstant(const cv::Mat& operand) {
    return operand.depth() == CV_64F ? operand.at<double>(0) : sampleAt(operand, {});
}

/// `operand` in the type of `like`, and a constant as one row. Empty if it has another type, or a value that this type
/// cannot hold.
cv::Mat inTypeOf(const cv::Mat& like, const cv::Mat& operand) {
    if (!isConstant(operand))
        return operand.type() == like.type() ? operand : cv::Mat();
    const cv::Mat row(1, like.cols, like.type(), cv::Scalar::all(valueOfConstant(operand)));
    return sampleAt(row, {}) == valueOfConstant(operand) ? row : cv::Mat();
}

/// Row `y` of `pixels`, or its only pixel, spread over all of `row`.
void loadRow(const cv::Mat& pixels, int y, cv::Mat& row) {
    if (isConstant(pixels)) {
        row = cv::Scalar::all(valueOfConstant(pixels));
    } else if (pixels.channels() == row.channels()) {
        pixels.row(y).convertTo(row, CV_64F);
    } else {
        cv::Mat single;
        pixels.row(y).convertTo(single, CV_64F);
        cv::merge(std::vector{single, single, single}, row);
    }
}

constexpr auto overflowsFloat = [](double value) { return std::abs(value) > FLT_MAX && std::isfinite(value); };
constexpr auto losesUnitsInFloat = [](double value) { return std::abs(static_cast<float>(value) - value) >= 1; };

} // namespace

Calculated calculate(const cv::Mat& first, Arithmetic operation, const cv::Mat& second, int leastDepth,
                     Progress& progress) {
    const cv::Mat alike = inTypeOf(first, second);
    constexpr int grain = 64;
    const int channels = std::max(first.channels(), second.channels());
    // A row that needs a wider type ends the attempt.
    for (int depth = leastDepth;;) {
        cv::Mat pixels = newPixels(first.size(), CV_MAKETYPE(depth, channels));
        std::atomic<int> needed = depth;
        std::atomic<bool> rounded = false;
        std::atomic<bool> undefined = false;
        // Only doubles tell whether integers lose digits in floats.
        const bool triesKernel = !alike.empty() && (depth != CV_32F || leastDepth == CV_32F);
        forEachBand(first.rows, grain, progress, [&](int begin, int end) {
            cv::Mat left(1, first.cols, CV_64FC(channels));
            cv::Mat right(left.size(), left.type());
            const std::span values(left.ptr<double>(), first.cols * channels);
            const std::span operands(right.ptr<double>(), values.size());
            for (int y = begin; y < end && needed == depth; ++y) {
                if (const auto row = triesKernel ? calculateRow(first, operation, alike, y, pixels) : std::nullopt) {
                    if (row->depth > depth)
                        needed = row->depth;
                    if (row->dividedByZero)
                        undefined = true;
                    continue;
                }
                loadRow(first, y, left);
                loadRow(second, y, right);
                combineRows(values, operation, operands.data());
                if (depth != CV_32F) {
                    if (const int wanted = depthToHold(values); wanted > depth)
                        needed = wanted;
                } else if (std::ranges::any_of(values, overflowsFloat)) {
                    throw Error("the result is too large for float32; scale the values down first");
                } else if (leastDepth != CV_32F && std::ranges::any_of(values, losesUnitsInFloat)) {
                    rounded = true;
                }
                if (operation == Arithmetic::Divide && std::ranges::count(operands, 0.0) > 0)
                    undefined = true;
                left.convertTo(pixels.row(y), depth);
            }
        });
        if (needed == depth)
            return {pixels, rounded, undefined};
        depth = needed;
    }
}

} // namespace gyxel::general

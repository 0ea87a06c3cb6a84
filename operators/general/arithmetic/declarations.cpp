#include "core/operator/declare.h"
#include "core/values/row_bands.h"
#include "operators/common/samples.h"
#include "operators/general/arithmetic/arithmetic.h"
#include "operators/general/arithmetic/curve.h"
#include "operators/general/family.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel::general {
namespace {

std::vector<Value> calculateWith(Call& call, Arithmetic operation, const cv::Mat& second, int leastDepth) {
    const Calculated result = calculate(call.pixels(), operation, second, leastDepth, call.progress());
    if (result.rounded)
        call.warn("The result does not fit int32, and was rounded to float32, which keeps 7 digits. Scale the values "
                  "down if every digit matters.");
    if (result.undefined)
        call.warn("The result is NaN where the divisor is 0. Run replace_nan to give those pixels a value.");
    return results(withIntensities(call.image(), result.pixels));
}

std::vector<Value> runArithmetic(Call& call, Arithmetic operation) {
    const double constant = call.real("value");
    if (call.has(1))
        call.requireSameSize(0, 1);
    else if (operation == Arithmetic::Divide && constant == 0)
        throw UsageError("cannot divide by 0; give another value, or a second image");
    const cv::Mat second = call.has(1) ? call.pixels(1) : cv::Mat(1, 1, CV_64F, cv::Scalar(constant));
    const int depth =
        operation == Arithmetic::Divide ? CV_32F : std::max(call.pixels().depth(), call.has(1) ? second.depth() : 0);
    return calculateWith(call, operation, second, depth);
}

/// Completes `op` as an operation on an image and a second image or a constant.
Operator binary(Arithmetic operation, double constant, Operator op) {
    op.help += operation == Arithmetic::Divide ? " The result is float32."
                                               : " The sample type widens if needed, so nothing is clipped.";
    op.aliases.insert(op.aliases.end(), {"Image Calculator", "Math"});
    op.inputs = {ports::image("image"), ports::image("other").optional()};
    op.parameters = {parameters::real("value", constant).about("The constant to use if there is no second image.")};
    op.outputs = {ports::image("result")};
    op.pages = Pages::Pointwise;
    op.tiling = tiles::pointwise();
    op.run = [operation](Call& call) { return runArithmetic(call, operation); };
    return op;
}

/// Completes `op` as a function of each sample.
Operator unary(cv::Mat (*function)(const cv::Mat&), Operator op) {
    op.help += " The result is float32.";
    op.inputs = {ports::image("image")};
    op.outputs = {ports::image("result")};
    op.pages = Pages::Pointwise;
    op.tiling = tiles::pointwise();
    op.run = [function](Call& call) { return results(withIntensities(call.image(), function(call.pixels()))); };
    return op;
}

cv::Mat squareRoots(const cv::Mat& pixels) {
    if (pixels.depth() == CV_32S)
        return mapSamples(pixels, CV_32F, [](double value) { return std::sqrt(value); });
    cv::Mat roots = newPixels(pixels.size(), CV_32FC(pixels.channels()));
    forEachRowBand(roots,
                   [&](cv::Range rows) { cv::sqrt(atDepth(pixels.rowRange(rows), CV_32F), roots.rowRange(rows)); });
    return roots;
}

cv::Mat logarithms(const cv::Mat& pixels) {
    return applyCurve(pixels, CV_32F, {Curve::Shape::Logarithm});
}

std::vector<Value> runAbsolute(Call& call) {
    return calculateWith(call, Arithmetic::AbsoluteDifference, zeroPixels({1, 1}, CV_8U), call.pixels().depth());
}

std::vector<Value> runReplaceNan(Call& call) {
    if (allFinite(call.pixels()))
        return results(call.image());
    const auto replace = [value = call.real("value")](double sample) { return std::isfinite(sample) ? sample : value; };
    return results(call.image().withPixels(mapSamples(call.pixels(), CV_32F, replace)));
}

std::vector<Value> runApplyMask(Call& call) {
    call.requireSameSize(0, 1);
    cv::Mat kept = newPixels(call.image().size(), call.pixels().type());
    forEachRowBand(kept, [&](cv::Range rows) {
        cv::Mat band = kept.rowRange(rows);
        band = cv::Scalar::all(0);
        call.pixels().rowRange(rows).copyTo(band, call.pixels(1).rowRange(rows));
    });
    return results(call.image().withPixels(kept));
}

} // namespace

void declareArithmetic(Registry& registry) {
    using enum Arithmetic;
    registry.add(binary(Add, 0, {.id = "add", .help = "Adds a second image or a constant.", .aliases = {"Add"}}));
    registry.add(binary(
        Subtract, 0, {.id = "subtract", .help = "Subtracts a second image or a constant.", .aliases = {"Subtract"}}));
    registry.add(
        binary(Multiply, 1,
               {.id = "multiply", .help = "Multiplies by a second image or a constant.", .aliases = {"Multiply"}}));
    registry.add(
        binary(Divide, 1, {.id = "divide", .help = "Divides by a second image or a constant.", .aliases = {"Divide"}}));
    registry.add(
        binary(Minimum, 255,
               {.id = "minimum", .help = "Takes the minimum with a second image or a constant.", .aliases = {"Min"}}));
    registry.add(
        binary(Maximum, 0,
               {.id = "maximum", .help = "Takes the maximum with a second image or a constant.", .aliases = {"Max"}}));
    registry.add(binary(AbsoluteDifference, 0,
                        {.id = "absolute_difference",
                         .help = "Takes the absolute difference from a second image or a constant.",
                         .aliases = {"Difference"}}));
    registry.add(unary(squareRoots, {.id = "square_root",
                                     .help = "Takes the square root. A negative value gives NaN.",
                                     .aliases = {"Square Root", "Math"}}));
    registry.add(unary(logarithms, {.id = "logarithm",
                                    .help = "Takes the natural logarithm. A value of 0 or less gives NaN.",
                                    .aliases = {"Log", "Math"}}));
    registry.add({
        .id = "absolute",
        .help = "Takes the absolute value of each sample.",
        .aliases = {"Abs", "Math"},
        .inputs = {ports::image("image")},
        .outputs = {ports::image("result")},
        .pages = Pages::Pointwise,
        .run = runAbsolute,
        .tiling = tiles::pointwise(),
    });
    registry.add({
        .id = "replace_nan",
        .title = "Replace NaN",
        .help = "Replaces NaN and infinite samples with a value.",
        .aliases = {"Remove NaNs"},
        .inputs = {ports::image("image")},
        .parameters = {parameters::real("value", 0).between(-1e38, 1e38).about("The value that replaces them.")},
        .outputs = {ports::image("result")},
        .pages = Pages::Pointwise,
        .run = runReplaceNan,
        .tiling = tiles::pointwise(),
    });
    registry.add({
        .id = "apply_mask",
        .help = "Keeps an image inside a mask, and sets it to 0 outside.",
        .aliases = {"Clear Outside"},
        .inputs = {ports::image("image"), ports::mask("mask")},
        .outputs = {ports::image("result")},
        .pages = Pages::Pointwise,
        .run = runApplyMask,
        .tiling = tiles::pointwise(),
    });
}

} // namespace gyxel::general

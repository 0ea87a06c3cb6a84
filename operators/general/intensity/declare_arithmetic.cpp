#include "core/operator/declare.h"
#include "operators/common/samples.h"
#include "operators/general/declarations.h"
#include "operators/general/intensity/arithmetic.h"

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

std::vector<Value> calculateWith(Call& call, Arithmetic operation, const cv::Mat& second, int leastDepth) {
    const Calculated result = calculate(call.pixels(), operation, second, leastDepth, call.progress());
    if (result.rounded)
        call.notice("The result does not fit int32, and was rounded to float32, which keeps 7 digits.");
    if (result.undefined)
        call.notice("Where the divisor is 0 the result is NaN; replace_nan gives those pixels a value.");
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

void declareBinary(Registry& registry, std::string id, Arithmetic operation, double constant, const std::string& help,
                   std::string alias) {
    registry.add({
        .id = std::move(id),
        .help = help + (operation == Arithmetic::Divide ? " The result is float32."
                                                        : " The sample type widens as the result needs, so nothing is "
                                                          "clipped."),
        .aliases = {std::move(alias), "Image Calculator", "Math"},
        .inputs = {ports::image("image"), ports::image("other").optional()},
        .parameters = {parameters::real("value", constant).about("The constant that stands in for a second image.")},
        .outputs = {ports::image("result")},
        .run = [operation](Call& call) { return runArithmetic(call, operation); },
    });
}

void declareFunction(Registry& registry, std::string id, double (*function)(double), const std::string& help,
                     std::string alias) {
    registry.add({
        .id = std::move(id),
        .help = help + " The result is float32.",
        .aliases = {std::move(alias), "Math"},
        .inputs = {ports::image("image")},
        .outputs = {ports::image("result")},
        .run =
            [function](Call& call) {
                return results(withIntensities(call.image(), mapSamples(call.pixels(), CV_32F, function)));
            },
    });
}

std::vector<Value> runAbsolute(Call& call) {
    return calculateWith(call, Arithmetic::AbsoluteDifference, zeroPixels({1, 1}, CV_8U), call.pixels().depth());
}

std::vector<Value> runReplaceNan(Call& call) {
    if (call.image().type() != SampleType::Float32)
        return results(call.image());
    const auto replace = [value = call.real("value")](double sample) { return std::isfinite(sample) ? sample : value; };
    return results(call.image().withPixels(mapSamples(call.pixels(), CV_32F, replace)));
}

std::vector<Value> runApplyMask(Call& call) {
    call.requireSameSize(0, 1);
    cv::Mat kept = zeroPixels(call.image().size(), call.pixels().type());
    call.pixels().copyTo(kept, call.pixels(1));
    return results(call.image().withPixels(kept));
}

} // namespace

void declareArithmetic(Registry& registry) {
    using enum Arithmetic;
    declareBinary(registry, "add", Add, 0, "Adds a second image or a constant.", "Add");
    declareBinary(registry, "subtract", Subtract, 0, "Subtracts a second image or a constant.", "Subtract");
    declareBinary(registry, "multiply", Multiply, 1, "Multiplies by a second image or a constant.", "Multiply");
    declareBinary(registry, "divide", Divide, 1, "Divides by a second image or a constant.", "Divide");
    declareBinary(registry, "minimum", Minimum, 255, "Takes the lower of each value and a second image or a constant.",
                  "Min");
    declareBinary(registry, "maximum", Maximum, 0, "Takes the higher of each value and a second image or a constant.",
                  "Max");
    declareBinary(registry, "absolute_difference", AbsoluteDifference, 0,
                  "Takes how far each value is from a second image or a constant.", "Difference");
    declareFunction(
        registry, "square_root", [](double value) { return std::sqrt(value); },
        "Takes the square root; a negative value gives NaN.", "Square Root");
    declareFunction(
        registry, "logarithm", [](double value) { return value > 0 ? std::log(value) : std::nan(""); },
        "Takes the natural logarithm; a value that is not positive gives NaN.", "Log");
    registry.add({
        .id = "absolute",
        .help = "Drops the sign of each value.",
        .aliases = {"Abs", "Math"},
        .inputs = {ports::image("image")},
        .outputs = {ports::image("result")},
        .run = runAbsolute,
    });
    registry.add({
        .id = "replace_nan",
        .title = "Replace NaN",
        .help = "Gives NaN and infinite samples a value.",
        .aliases = {"Remove NaNs"},
        .inputs = {ports::image("image")},
        .parameters = {parameters::real("value", 0).between(-1e38, 1e38).about("What they become.")},
        .outputs = {ports::image("result")},
        .run = runReplaceNan,
    });
    registry.add({
        .id = "apply_mask",
        .help = "Keeps an image inside a mask, and sets it to 0 outside.",
        .aliases = {"Clear Outside"},
        .inputs = {ports::image("image"), ports::mask("mask")},
        .outputs = {ports::image("result")},
        .run = runApplyMask,
    });
}

} // namespace gyxel

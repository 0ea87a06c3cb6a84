#include "app/workbench/levels/level_source.h"

#include "app/workbench/display/pages.h"
#include "app/workbench/display/sampled_values.h"
#include "app/workbench/document/region_edits.h"
#include "core/base/error.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_run.h"
#include "core/values/region_shapes.h"
#include "core/values/value_range.h"
#include "operators/common/region_runs.h"

namespace gyxel {
namespace {

struct LevelUse {
    std::size_t line;
    std::string parameter;
};

/// The first line of a macro that compares `parameter` with an image.
std::optional<LevelUse> firstUseAsLevel(const MacroProgram& program, const std::string& parameter) {
    for (std::size_t line = 0; line < program.steps.size(); ++line) {
        for (const MacroSetting& setting : program.macro.steps[line].settings) {
            const auto* name = std::get_if<MacroName>(&setting.value);
            if (name && name->text == parameter && hasLevelSource(*program.steps[line].op, setting.name.text))
                return LevelUse{line, setting.name.text};
        }
    }
    return std::nullopt;
}

std::optional<std::size_t> contrastOutputOf(const Operator& op) {
    const auto port = std::ranges::find(op.outputs, "contrast", &Port::name);
    return port == op.outputs.end() ? std::nullopt : std::optional<std::size_t>(port - op.outputs.begin());
}

NumberControl::Side sidePickedBy(const std::string& parameter, const Arguments& arguments) {
    using enum NumberControl::Side;
    if (parameter == "low" || parameter == "high")
        return parameter == "low" ? Above : Below;
    const auto objects = arguments.find("objects");
    if (objects == arguments.end())
        return Neither;
    return toText(objects->second) == "dark" ? Below : Above;
}

LevelSource levelSourceInMacro(const std::shared_ptr<const MacroProgram>& program, const LevelUse& use,
                               const std::vector<ValuePtr>& inputs, const Arguments& arguments, Progress& progress) {
    std::vector<ValuePtr> values = inputs;
    values.resize(program->slotCount);
    for (MacroRun run(program, inputs, arguments); run.nextStep() < use.line;) {
        const ProgramStep& step = program->steps[run.nextStep()];
        const Outcome outcome = run.step(progress);
        for (std::size_t i = 0; i < step.results.size(); ++i)
            values[step.results[i]] = outcome.values[i];
        for (const std::size_t slot : step.spent)
            values[slot].reset();
    }
    const ProgramStep& step = program->steps[use.line];
    std::vector<ValuePtr> fed(step.inputs.size());
    std::ranges::transform(step.inputs, fed.begin(), [&](auto slot) { return slot ? values[*slot] : nullptr; });
    return findLevelSource(*step.op, use.parameter, fed, checkStepArguments(*program, arguments)[use.line], progress);
}

cv::Mat maskOfRegion(const Image& image, int page, const ValuePtr& region, Progress& progress) {
    if (const auto* regions = as<Regions>(region)) {
        cv::Mat mask = zeroPixels(image.size(), CV_8U);
        for (const std::size_t index : regionsOnPage(*regions, image.axes(), page))
            forEachRun(regions->items[index], image.size(), progress,
                       [&](int y, int begin, int end) { std::fill(mask.ptr(y) + begin, mask.ptr(y) + end, 255); });
        return mask;
    }
    const auto* mask = as<Image>(region);
    if (!mask || mask->size() != image.size() || mask->kind() == Kind::Colour)
        throw Error("the region does not fit the image; give regions, or a mask of the same size");
    const cv::Mat& pixels = mask->pixels(correspondingPage(image.axes(), page, mask->axes()));
    return mask->kind() == Kind::Mask ? pixels : nonZero(pixels);
}

} // namespace

bool hasLevelSource(const Operator& op, const std::string& parameter) {
    if (const auto program = macroOf(op))
        return firstUseAsLevel(*program, parameter).has_value();
    const Parameter* declared = op.findParameter(parameter);
    return declared && !op.inputs.empty() &&
           (declared->sliderFollowsInput || (isLevel(*declared) && contrastOutputOf(op)));
}

LevelSource findLevelSource(const Operator& op, const std::string& parameter, const std::vector<ValuePtr>& inputs,
                            const Arguments& arguments, Progress& progress) {
    if (const auto program = macroOf(op))
        return levelSourceInMacro(program, firstUseAsLevel(*program, parameter).value(), inputs, arguments, progress);
    const auto port = regionPortOf(op);
    const ValuePtr region = port && *port < inputs.size() ? inputs[*port] : nullptr;
    if (op.parameter(parameter).sliderFollowsInput)
        return {inputs.at(0), region, sidePickedBy(parameter, arguments)};
    const Outcome outcome = gyxel::invoke(op, inputs, arguments, progress);
    return {outcome.values.at(contrastOutputOf(op).value()), region, NumberControl::Side::Above, true};
}

Histogram histogramOf(const LevelSource& source, Progress& progress) {
    const auto* image = as<Image>(source.image);
    if (!image)
        return {};
    const PageMask maskOf = [&](int page) { return maskOfRegion(*image, page, source.region, progress); };
    const std::vector<float> values = sampledValues(*image, std::nullopt, 1 << 18, source.region ? maskOf : PageMask());
    const ValueRange range = source.region && !values.empty()
                                 ? ValueRange{std::ranges::min(values), std::ranges::max(values)}
                                 : finiteRange(*image);
    const bool isWhole = image->type() != SampleType::Float32;
    // The luminance of a colour is no whole number.
    const double least = source.isContrast ? 0 : isWhole ? std::floor(range.least) : range.least;
    return {values, least, std::max(isWhole ? std::ceil(range.most) : range.most, least), isWhole};
}

} // namespace gyxel

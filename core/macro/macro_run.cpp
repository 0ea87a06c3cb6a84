#include "core/macro/macro_run.h"

#include "core/base/detailed_error.h"

#include <algorithm>

namespace gyxel {
namespace {

Readings exposedReadings(const MacroStep& step, const Readings& readings) {
    Readings exposed;
    for (const MacroSetting& setting : step.settings) {
        const auto* name = std::get_if<MacroName>(&setting.value);
        if (const auto found = readings.find(setting.name.text); name && found != readings.end())
            exposed.emplace(name->text, found->second);
    }
    return exposed;
}

} // namespace

std::string placeOfStep(const MacroProgram& program, std::size_t step) {
    const MacroName& called = program.macro.steps[step].operatorId;
    const std::string line =
        called.at.line > 0 ? "line " + std::to_string(called.at.line) : "step " + std::to_string(step + 1);
    return line + " of " + program.declaration.id + ", " + called.text;
}

Arguments stepArguments(const MacroProgram& program, std::size_t step, const Arguments& arguments) {
    const std::vector<MacroSetting>& settings = program.macro.steps.at(step).settings;
    Arguments given;
    for (const MacroSetting& setting : settings) {
        if (const auto* literal = std::get_if<Argument>(&setting.value))
            given[setting.name.text] = *literal;
    }
    for (const MacroSetting& setting : settings) {
        const auto* exposed = std::get_if<MacroName>(&setting.value);
        if (!exposed)
            continue;
        const Argument& value = arguments.at(exposed->text);
        const Parameter& fed = program.steps[step].op->parameter(setting.name.text);
        const bool implies = fed.impliesCondition && toText(value) != "auto" &&
                             toText(program.declaration.parameter(exposed->text).defaultValue) == "auto";
        if (implies && !fed.applies(given) && !program.declaration.parameter(exposed->text).condition)
            given.erase(fed.condition->parameter);
        given[setting.name.text] = value;
    }
    return given;
}

std::vector<Arguments> checkStepArguments(const MacroProgram& program, const Arguments& arguments) {
    const Arguments complete = program.declaration.complete(arguments);
    std::vector<Arguments> checked;
    for (std::size_t step = 0; step < program.steps.size(); ++step) {
        try {
            checked.push_back(program.steps[step].op->complete(stepArguments(program, step, complete)));
        } catch (const Error& error) {
            throw UsageError(placeOfStep(program, step) + ": " + error.what());
        }
    }
    return checked;
}

MacroRun::MacroRun(std::shared_ptr<const MacroProgram> program, std::vector<ValuePtr> inputs,
                   const Arguments& arguments)
    : program_(std::move(program)), arguments_(checkStepArguments(*program_, arguments)), slots_(std::move(inputs)) {
    checkInputCount(program_->declaration, slots_.size());
    slots_.resize(program_->slotCount);
}

Outcome MacroRun::step(Progress& progress) {
    const ProgramStep& step = program_->steps.at(next_);
    std::vector<ValuePtr> inputs(step.inputs.size());
    std::ranges::transform(step.inputs, inputs.begin(), [&](auto slot) { return slot ? slots_[*slot] : nullptr; });
    Outcome outcome;
    try {
        outcome = invoke(*step.op, std::move(inputs), arguments_[next_], progress);
    } catch (const Cancelled&) {
        throw;
    } catch (const DetailedError& error) {
        throw DetailedError(placeOfStep(*program_, next_) + ": " + error.what(), error.details());
    } catch (const std::exception& failure) {
        throw Error(placeOfStep(*program_, next_) + ": " + describe(failure));
    }
    for (std::size_t i = 0; i < step.results.size(); ++i)
        slots_[step.results[i]] = outcome.values[i];
    for (const std::size_t slot : step.spent)
        slots_[slot].reset();
    outcome.diagnostics.readings = exposedReadings(program_->macro.steps[next_++], outcome.diagnostics.readings);
    return outcome;
}

std::vector<ValuePtr> MacroRun::outputs() const {
    std::vector<ValuePtr> values(program_->outputs.size());
    std::ranges::transform(program_->outputs, values.begin(), [&](std::size_t slot) { return slots_[slot]; });
    return values;
}

} // namespace gyxel

#include "core/macro/program.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/macro/inference.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_text.h"
#include "core/operator/invoke.h"

#include <algorithm>

namespace gyxel {
namespace {

/// Runs `check`, and places whatever it refuses at `at`.
template <class Check>
auto checkedAt(TextPosition at, Check check) {
    try {
        return check();
    } catch (const Error& error) {
        throw MacroError(at, error.what());
    }
}

std::vector<std::string> keysOf(const std::map<std::string, std::size_t>& names) {
    std::vector<std::string> keys(names.size());
    std::ranges::transform(names, keys.begin(), [](const auto& entry) { return entry.first; });
    return keys;
}

std::string helpOf(const Comments& comments) {
    const std::string& comment =
        comments.beside.empty() && !comments.above.empty() ? comments.above.back() : comments.beside;
    return std::string(trim(std::string_view(comment).substr(comment.starts_with('#') ? 1 : 0)));
}

class MacroCompiler {
public:
    MacroCompiler(MacroProgram& program, const OperatorLookup& lookup)
        : program_(program), macro_(program.macro), lookup_(lookup), exposed_(macro_.parameters.size()) {}

    void compile() {
        declareNames();
        for (const MacroStep& step : macro_.steps)
            program_.steps.push_back(compileStep(step));
        declareOutputs();
        for (std::size_t i = 0; i < macro_.inputs.size(); ++i) {
            const MacroInput& input = macro_.inputs[i];
            program_.declaration.inputs.push_back({input.name.text, *slots_[i].type, input.isOptional});
        }
        for (std::size_t i = 0; i < exposed_.size(); ++i)
            declareParameter(macro_.parameters[i], exposed_[i]);
        for (Parameter& parameter : program_.declaration.parameters)
            settleCondition(parameter);
        for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
            if (slots_[slot].lastStep)
                program_.steps[*slots_[slot].lastStep].spent.push_back(slot);
        }
        program_.slotCount = slots_.size();
    }

private:
    struct Slot {
        /// Of an input, unset until its first use.
        std::optional<PortType> type;
        std::optional<std::size_t> lastStep;
        /// Of a table, the slot whose objects its rows describe.
        std::optional<std::size_t> subject;
    };

    void declareNames() {
        const auto declare = [&](const MacroName& name, std::map<std::string, std::size_t>& names) {
            if (!isIdentifier(name.text) || name.text == "_" || isReservedWord(name.text))
                throw MacroError(name.at, "'" + name.text + "' cannot be a name here; choose another");
            if (!names.emplace(name.text, names.size()).second)
                throw MacroError(name.at, "'" + name.text + "' is declared twice; remove or rename one");
        };
        for (const MacroInput& input : macro_.inputs) {
            if (!input.isOptional && !slots_.empty() && macro_.inputs[slots_.size() - 1].isOptional)
                throw MacroError(input.name.at, "a required input follows an optional one; put optional inputs last");
            declare(input.name, values_);
            slots_.emplace_back();
        }
        for (const MacroParameter& parameter : macro_.parameters)
            declare(parameter.name, parameters_);
    }

    std::size_t slotOf(const MacroName& name) const {
        if (const auto found = values_.find(name.text); found != values_.end())
            return found->second;
        std::string remedy = suggestion(name.text, keysOf(values_));
        if (parameters_.contains(name.text))
            remedy = "; it is a parameter, so pass it as 'name=" + name.text + "'";
        else if (remedy.empty())
            remedy = "; declare it with 'input', or compute it on an earlier line";
        throw MacroError(name.at, "there is no value named '" + name.text + "' at this point" + remedy);
    }

    /// The slot of `name`, once it is known to suit `port`.
    std::size_t feed(const MacroName& name, const Port& port) {
        const std::size_t index = slotOf(name);
        Slot& slot = slots_[index];
        const auto common = commonPortType(slot.type.value_or(port.type), port.type);
        if (!common)
            throw MacroError(name.at, "'" + name.text + "' is of type " + std::string(gyxel::name(*slot.type)) +
                                          ", but the input '" + port.name + "' takes " +
                                          std::string(gyxel::name(port.type)) + "; pass another value");
        if (index < macro_.inputs.size()) {
            if (macro_.inputs[index].isOptional && !port.isOptional)
                throw MacroError(name.at, "'" + name.text + "' is optional, but is needed here; remove its '?'");
            slot.type = common;
        }
        return index;
    }

    void noteCall(const Operator& op, TextPosition at) {
        const auto called = macroOf(op);
        if (!called)
            return;
        if (called->depth >= maxCallDepth)
            throw MacroError(at, "macros call each other more than " + std::to_string(maxCallDepth) +
                                     " levels deep; write some of them out in their callers");
        program_.depth = std::max(program_.depth, called->depth + 1);
        if (program_.calledMacros.insert(op.id).second)
            program_.calledMacros.insert(called->calledMacros.begin(), called->calledMacros.end());
    }

    ProgramStep compileStep(const MacroStep& step) {
        const TextPosition at = step.operatorId.at;
        ProgramStep compiled{checkedAt(at, [&] { return lookup_(step.operatorId.text); })};
        const Operator& op = *compiled.op;
        noteCall(op, at);
        checkedAt(at, [&] { checkInputCount(op, step.inputs.size()); });
        for (const MacroName& input : step.inputs) {
            const Port& port = op.inputs[compiled.inputs.size()];
            auto& slot = compiled.inputs.emplace_back();
            if (input.text != "_" || !port.isOptional) {
                slot = feed(input, port);
                slots_[*slot].lastStep = program_.steps.size();
            }
        }
        std::set<std::string> given;
        for (const MacroSetting& setting : step.settings) {
            if (!given.insert(setting.name.text).second)
                throw MacroError(setting.name.at, "'" + setting.name.text + "' is given twice; remove one");
            checkSetting(step, compiled, setting);
        }
        nameResults(step, compiled);
        return compiled;
    }

    void nameResults(const MacroStep& step, ProgramStep& compiled) {
        const Operator& op = *compiled.op;
        const std::size_t first = slots_.size();
        for (const MacroName& result : step.results) {
            if (compiled.results.size() == op.outputs.size())
                throw MacroError(result.at,
                                 op.id + " has no result left for '" + result.text + "'; it is " + op.signature());
            if (result.text != "_") {
                const auto [named, isNew] = values_.try_emplace(result.text);
                if (!isNew && named->second >= first)
                    throw MacroError(result.at, "'" + result.text + "' names two results of one call; rename one");
                named->second = slots_.size();
            }
            slots_.push_back({op.outputs[compiled.results.size()].type, program_.steps.size()});
            compiled.results.push_back(slots_.size() - 1);
        }
        for (std::size_t i = 0; i < compiled.results.size(); ++i)
            slots_[compiled.results[i]].subject = subjectOf(op.outputs[i], compiled);
    }

    std::optional<std::size_t> subjectOf(const Port& output, const ProgramStep& step) const {
        for (std::size_t i = 0; i < step.results.size(); ++i) {
            if (step.op->outputs[i].name == output.subject && step.op->outputs[i].type != PortType::Table)
                return step.results[i];
        }
        for (std::size_t i = 0; i < step.inputs.size(); ++i) {
            // A table made from a table describes what that one does.
            if (const auto slot = step.inputs[i]; slot && step.op->inputs[i].name == output.subject)
                return slots_[*slot].type == PortType::Table ? slots_[*slot].subject : slot;
        }
        return std::nullopt;
    }

    /// The name of the macro's input or output in `slot`; empty if there is none.
    std::string portIn(std::optional<std::size_t> slot) const {
        if (slot && *slot < macro_.inputs.size())
            return macro_.inputs[*slot].name.text;
        const auto output = std::ranges::find(program_.outputs, slot.value_or(slots_.size()));
        return output == program_.outputs.end() ? "" : macro_.outputs[output - program_.outputs.begin()].text;
    }

    void checkSetting(const MacroStep& step, const ProgramStep& compiled, const MacroSetting& setting) {
        Parameter fed = checkedAt(setting.name.at, [&] { return compiled.op->parameter(setting.name.text); });
        if (const auto* literal = std::get_if<Argument>(&setting.value)) {
            checkLiteral(fed, *literal, setting.name.at);
            return;
        }
        const auto& name = std::get<MacroName>(setting.value);
        const auto found = parameters_.find(name.text);
        if (found == parameters_.end())
            throw MacroError(name.at, "the macro has no parameter '" + name.text + "'; declare it with 'param'");
        const MacroParameter& declared = macro_.parameters[found->second];
        try {
            fed.check(declared.defaultValue);
        } catch (const Error& error) {
            throw MacroError(name.at, "the default of '" + name.text + "' is not valid here: " + error.what());
        }
        exposeCondition(step, fed);
        const bool seesFirstInput = !macro_.inputs.empty() && !compiled.inputs.empty() && compiled.inputs[0] == 0U;
        fed.sliderFollowsInput = fed.sliderFollowsInput && seesFirstInput;
        if (auto& exposed = exposed_[found->second])
            narrowParameter(*exposed, fed);
        else
            exposed = std::move(fed);
    }

    void checkLiteral(const Parameter& fed, const Argument& literal, TextPosition at) const {
        try {
            fed.check(literal);
        } catch (const Error& error) {
            const std::string cause = error.what();
            const bool mayBeMisspelt = isIdentifier(toText(literal)) && !cause.ends_with('?');
            throw MacroError(at, cause + (mayBeMisspelt ? suggestion(toText(literal), keysOf(parameters_)) : ""));
        }
    }

    /// A condition holds outside the macro only if the parameter that it watches is exposed too.
    static void exposeCondition(const MacroStep& step, Parameter& fed) {
        if (!fed.condition)
            return;
        for (const MacroSetting& other : step.settings) {
            const auto* name = std::get_if<MacroName>(&other.value);
            if (name && other.name.text == fed.condition->parameter) {
                fed.condition->parameter = name->text;
                return;
            }
        }
        fed.condition.reset();
        fed.impliesCondition = false;
    }

    void declareParameter(const MacroParameter& declared, const std::optional<Parameter>& exposed) {
        Parameter parameter = exposed ? *exposed : parameterLike(declared.defaultValue);
        parameter.name = declared.name.text;
        parameter.defaultValue = checkedAt(declared.name.at, [&] { return parameter.check(declared.defaultValue); });
        if (std::string help = helpOf(declared.comments); !help.empty())
            parameter.help = std::move(help);
        program_.declaration.parameters.push_back(std::move(parameter));
    }

    /// Drops the values of a condition that its parameter has lost by being narrowed.
    void settleCondition(Parameter& parameter) const {
        if (!parameter.condition)
            return;
        const Parameter& watched = program_.declaration.parameters[parameters_.at(parameter.condition->parameter)];
        std::erase_if(parameter.condition->values, [&](const std::string& value) {
            try {
                watched.check(value);
                return false;
            } catch (const Error&) {
                return true;
            }
        });
        parameter.impliesCondition = parameter.impliesCondition && !parameter.condition->values.empty();
    }

    void declareOutputs() {
        if (macro_.outputs.empty()) {
            const TextPosition last = macro_.steps.empty() ? TextPosition{1, 1} : macro_.steps.back().operatorId.at;
            throw MacroError({last.line, 1}, "the macro has no output; end it with a line such as 'output result'");
        }
        std::set<std::string> seen;
        for (const MacroName& output : macro_.outputs) {
            if (!seen.insert(output.text).second)
                throw MacroError(output.at, "'" + output.text + "' is an output twice; remove one");
            const std::size_t slot = feed(output, ports::any(output.text));
            slots_[slot].lastStep.reset();
            program_.outputs.push_back(slot);
            program_.declaration.outputs.push_back({output.text, *slots_[slot].type});
        }
        for (std::size_t i = 0; i < program_.outputs.size(); ++i)
            program_.declaration.outputs[i].subject = portIn(slots_[program_.outputs[i]].subject);
        for (Slot& slot : slots_)
            slot.type = slot.type.value_or(PortType::Any);
    }

    MacroProgram& program_;
    const Macro& macro_;
    const OperatorLookup& lookup_;
    std::vector<Slot> slots_;
    std::map<std::string, std::size_t> values_;
    std::map<std::string, std::size_t> parameters_;
    std::vector<std::optional<Parameter>> exposed_;
};

} // namespace

MacroProgram compileMacro(std::string id, Macro macro, const OperatorLookup& lookup) {
    MacroProgram program{.macro = std::move(macro)};
    program.text = writeMacro(program.macro);
    program.declaration = {
        .id = std::move(id),
        .help = program.macro.help,
        .menu = "Macros",
        .pages = Pages::Whole,
        .scale = Scale::Own,
    };
    program.declaration.title = titleOf(program.declaration.id);
    MacroCompiler(program, lookup).compile();
    return program;
}

} // namespace gyxel

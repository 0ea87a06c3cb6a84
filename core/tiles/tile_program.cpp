#include "core/tiles/tile_program.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_run.h"

#include <algorithm>
#include <ranges>

namespace gyxel {
namespace {

using Slots = std::vector<std::optional<std::size_t>>;

bool mayHoldImage(const Port& port) {
    return valueTypeOf(port.type).value_or(ValueType::Image) == ValueType::Image;
}

/// Unfolds macros, and gives each step its stage. A slot that cannot be computed by tiles carries the reason.
class ProgramBuilder {
public:
    explicit ProgramBuilder(const Operator& op) {
        for (const Port& port : op.inputs)
            addSlot(mayHoldImage(port) ? Content::Pixels : Content::Constant, port.type, {});
    }

    /// Adds the steps of `call.op`, and gives the slots of its outputs.
    std::vector<std::size_t> add(TileStep call) {
        call.inputs.resize(call.op->inputs.size());
        const auto macro = macroOf(*call.op);
        if (!macro)
            return addStep(std::move(call));
        const std::vector<Arguments> arguments = checkStepArguments(*macro, call.arguments);
        Slots own = call.inputs;
        own.resize(macro->slotCount);
        for (std::size_t i = 0; i < macro->steps.size(); ++i) {
            const MacroStep& line = macro->macro.steps[i];
            TileStep inner{.op = macro->steps[i].op, .arguments = arguments[i], .place = placeOfStep(*macro, i)};
            for (const std::optional<std::size_t> slot : macro->steps[i].inputs)
                inner.inputs.push_back(slot ? own[*slot] : std::nullopt);
            for (const MacroSetting& setting : line.settings) {
                if (const auto* name = std::get_if<MacroName>(&setting.value);
                    name && call.exposed.contains(name->text))
                    inner.exposed[setting.name.text] = call.exposed.at(name->text);
            }
            const std::vector<std::size_t> given = add(std::move(inner));
            for (std::size_t k = 0; k < macro->steps[i].results.size(); ++k)
                own[macro->steps[i].results[k]] = given[k];
        }
        std::vector<std::size_t> outputs;
        for (const std::size_t slot : macro->outputs)
            outputs.push_back(own[slot] ? *own[slot] : addSlot(Content::Constant, PortType::Any, {}));
        return outputs;
    }

    TileProgram program;
    std::vector<PortType> types;
    std::vector<std::string> faults;

private:
    std::size_t addSlot(Content content, PortType type, std::string fault) {
        program.slots.push_back(content);
        types.push_back(type);
        faults.push_back(std::move(fault));
        return faults.size() - 1;
    }

    bool takes(const TileStep& step, Content content) const {
        return std::ranges::any_of(step.inputs, [&](auto slot) { return slot && program.slots[*slot] == content; });
    }

    Stage stageOf(const TileStep& step) const {
        const bool takesTables = takes(step, Content::Objects) || takes(step, Content::WholeTable);
        if (takes(step, Content::LatePixels))
            return Stage::AfterNumbering;
        if (!takes(step, Content::Pixels))
            return takesTables ? Stage::OnTables : Stage::Once;
        const Tiling& tiling = step.op->tiling;
        return tiling.needsNumbers || (takesTables && !tiling.gathering.part) ? Stage::AfterNumbering : Stage::OnTiles;
    }

    /// Why `step` cannot be tiled, or nothing.
    std::string obstacleOf(const TileStep& step) const {
        const Operator& op = *step.op;
        const auto isNoTable = [&](std::optional<std::size_t> slot) {
            return slot && program.slots[*slot] == Content::Objects && types[*slot] != PortType::Table;
        };
        if (std::ranges::any_of(step.inputs, isNoTable))
            return "it takes the graph or the outlines of the whole image";
        if (step.stage == Stage::Once || step.stage == Stage::OnTables)
            return {};
        if (!op.tiling.reach)
            return op.isBuiltIn() ? "it needs the whole image" : "a plugin does not tell how far it looks";
        // Only a step that waits for the final numbers can give labels that have them.
        const auto holdsObjects = [&](const Port& port) {
            return !mayHoldImage(port) || (port.type == PortType::Labels && !op.tiling.needsNumbers);
        };
        if (step.stage == Stage::AfterNumbering &&
            (std::ranges::any_of(op.outputs, holdsObjects) || !op.tiling.wholeObjects.empty() || op.tiling.check))
            return "it needs the objects of an image that is made only after all tiles are done";
        try {
            const std::vector<ValuePtr> none(op.inputs.size());
            Progress progress;
            Diagnostics unused;
            const Call call(op, none, step.arguments, progress, unused);
            op.tiling.reach(call);
            if (op.tiling.context)
                op.tiling.context(call);
        } catch (const Error& error) {
            return error.what();
        }
        return {};
    }

    /// Nothing for an output that cannot be put together from tiles.
    static std::optional<Content> contentOf(const TileStep& step, const Port& port) {
        const Operator& op = *step.op;
        if (step.stage == Stage::Once)
            return Content::Constant;
        if (step.stage == Stage::OnTables)
            return valueTypeOf(port.type).value_or(ValueType::Table) == ValueType::Table
                       ? std::optional(Content::WholeTable)
                       : std::nullopt;
        if (mayHoldImage(port))
            return step.stage == Stage::OnTiles ? Content::Pixels : Content::LatePixels;
        if (port.type == PortType::Regions || port.type == PortType::Graph || numbersOfTable(op, port))
            return Content::Objects;
        return port.type == PortType::Table && op.tiling.gathering.part ? std::optional(Content::WholeTable)
                                                                        : std::nullopt;
    }

    std::vector<std::size_t> addStep(TileStep step) {
        step.stage = stageOf(step);
        std::string fault;
        for (const std::optional<std::size_t> slot : step.inputs)
            fault = fault.empty() && slot ? faults[*slot] : fault;
        if (const std::string obstacle = fault.empty() ? obstacleOf(step) : ""; !obstacle.empty())
            fault = step.place + " cannot run on tiles: " + obstacle;
        for (const Port& port : step.op->outputs) {
            const std::optional<Content> content = contentOf(step, port);
            step.results.push_back(addSlot(
                content.value_or(Content::WholeTable), port.type,
                content || !fault.empty() ? fault : step.place + " cannot give '" + port.name + "' from tiles"));
        }
        program.steps.push_back(step);
        return step.results;
    }
};

void dropUnneededSteps(TileProgram& program) {
    std::vector<bool> isNeeded(program.slots.size());
    for (const TileOutput& output : program.outputs)
        isNeeded[output.slot] = true;
    std::vector<TileStep> needed;
    for (const TileStep& step : std::views::reverse(program.steps)) {
        if (std::ranges::none_of(step.results, [&](std::size_t slot) -> bool { return isNeeded[slot]; }))
            continue;
        for (const std::optional<std::size_t> slot : step.inputs) {
            if (slot)
                isNeeded[*slot] = true;
        }
        needed.push_back(step);
    }
    program.steps.assign(needed.rbegin(), needed.rend());
}

void checkLeftOut(const Operator& op, const std::vector<std::string>& leftOut) {
    std::vector<std::string> names(op.outputs.size());
    std::ranges::transform(op.outputs, names.begin(), &Port::name);
    for (const std::string& name : leftOut) {
        if (std::ranges::count(names, name) == 0)
            throw UsageError(op.id + " has no output '" + name + "' to leave out; it gives " + join(names, ", "));
    }
    if (std::ranges::all_of(names, [&](const std::string& name) { return std::ranges::count(leftOut, name) > 0; }))
        throw UsageError("every output of " + op.id + " is left out; keep at least one");
}

/// The step that gives `slot`, which is no input of the program, and the output of that step.
std::pair<const TileStep&, const Port&> originOf(const TileProgram& program, std::size_t slot) {
    for (const TileStep& step : program.steps) {
        if (const auto result = std::ranges::find(step.results, slot); result != step.results.end())
            return {step, step.op->outputs[result - step.results.begin()]};
    }
    throw std::logic_error("no step gives this slot");
}

} // namespace

bool TileStep::takes(std::size_t slot) const {
    return std::ranges::count(inputs, std::optional(slot)) > 0;
}

bool TileProgram::mayCutSlices() const {
    return std::ranges::none_of(steps, [](const TileStep& step) {
        const Operator& op = *step.op;
        if (step.stage == Stage::Once || step.stage == Stage::OnTables)
            return false;
        const Pages pages = op.pagesFor ? op.pagesFor(step.arguments) : op.pages;
        return op.tiling.needsAllSlices || (pages == Pages::Each && !op.runOnVolume);
    });
}

bool TileProgram::outlivesTile(std::size_t slot) const {
    const auto takesItLater = [&](const TileStep& step) {
        const bool isLater = step.stage != Stage::OnTiles || slots[slot] != Content::Pixels;
        return isLater && step.takes(slot);
    };
    return std::ranges::count(outputs, slot, &TileOutput::slot) > 0 || std::ranges::any_of(steps, takesItLater);
}

std::string TileProgram::counterOf(std::size_t slot) const {
    const auto [step, port] = originOf(*this, slot);
    return numbersOfTable(*step.op, port).value_or(TableNumbers{}).counter;
}

std::optional<std::size_t> TileProgram::rowsOfGraph(std::size_t slot) const {
    const auto [step, port] = originOf(*this, slot);
    const std::vector<Port>& ports = step.op->outputs;
    const auto table = std::ranges::find(ports, port.name, &Port::subject);
    if (table == ports.end() || !numbersOfTable(*step.op, *table))
        return std::nullopt;
    return step.results[table - ports.begin()];
}

TileProgram tileProgramOf(const OperatorPtr& op, const Arguments& arguments, const TileSettings& settings) {
    checkLeftOut(*op, settings.leftOut);
    ProgramBuilder builder(*op);
    TileStep call{.op = op, .arguments = op->complete(arguments), .place = op->id};
    for (std::size_t input = 0; input < op->inputs.size(); ++input)
        call.inputs.emplace_back(input);
    for (const Parameter& parameter : op->parameters)
        call.exposed[parameter.name] = parameter.name;
    const std::vector<std::size_t> slots = builder.add(std::move(call));

    std::string fault;
    std::vector<std::string> faulty;
    bool hasOutlines = false;
    for (std::size_t port = 0; port < slots.size(); ++port) {
        const std::string& name = op->outputs[port].name;
        const std::size_t slot = slots[port];
        if (std::ranges::count(settings.leftOut, name) > 0)
            continue;
        if (builder.program.slots[slot] == Content::Constant && builder.types[slot] != PortType::Table)
            builder.faults[slot] = "'" + name + "' of " + op->id + " comes from no image, so it has no tiles";
        if (!builder.faults[slot].empty()) {
            fault = fault.empty() ? builder.faults[slot] : fault;
            faulty.push_back(name);
            continue;
        }
        builder.program.outputs.push_back({port, slot});
        if (settings.savesOutlines && builder.types[slot] == PortType::Labels) {
            if (builder.program.slots[slot] == Content::LatePixels)
                throw UsageError("'" + name + "' of " + op->id + " is made only after all tiles are done, so it has " +
                                 "no outlines; run without GeoJSON, or choose the objects with select_objects");
            const TileStep outline{settings.outline, settings.outline->complete({}), {slot}, {}, settings.outline->id};
            builder.program.outputs.push_back({port, builder.add(outline).front()});
            hasOutlines = true;
        }
    }
    if (!fault.empty())
        throw UsageError(fault + (builder.program.outputs.empty()
                                      ? "; run it without tiles, on a part of the image or a smaller level"
                                      : "; to get the other results, add --leave-out " + join(faulty, ",")));
    if (settings.savesOutlines && !hasOutlines)
        throw UsageError(op->id + " has no output of labels to save as GeoJSON; add one to the macro");
    dropUnneededSteps(builder.program);
    return std::move(builder.program);
}

std::optional<TableNumbers> numbersOfTable(const Operator& op, const Port& port) {
    if (port.type != PortType::Table)
        return std::nullopt;
    if (const auto rule = std::ranges::find(op.tiling.numbers, port.name, &TableNumbers::table);
        rule != op.tiling.numbers.end())
        return *rule;
    const auto isSubject = [&](const Port& other) {
        return other.name == port.subject && other.type == PortType::Labels;
    };
    if (std::ranges::any_of(op.inputs, isSubject) || std::ranges::any_of(op.outputs, isSubject))
        return TableNumbers{port.name, {{"", port.subject}}};
    return std::nullopt;
}

} // namespace gyxel

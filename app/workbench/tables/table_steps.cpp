#include "app/workbench/tables/table_steps.h"

#include "app/workbench/display/sampled_values.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/theme/strings.h"
#include "core/chain/editing.h"

#include <cmath>
#include <tuple>

namespace gyxel {
namespace {

/// The node on the port that the operator of `table` names as its subject.
Id declaredSubjectOf(const Document& document, Id table) {
    const Id producer = document.chain().producerOf(table);
    const OperatorPtr op = document.operatorOf(producer);
    if (!op)
        return Id::None;
    const ChainStep& step = document.chain().steps.at(producer);
    const auto output = static_cast<std::size_t>(std::ranges::find(step.outputs, table) - step.outputs.begin());
    if (output >= op->outputs.size())
        return Id::None;
    for (const auto& [ports, nodes] : {std::tie(op->outputs, step.outputs), std::tie(op->inputs, step.inputs)}) {
        for (std::size_t i = 0; i < std::min(ports.size(), nodes.size()); ++i) {
            // Another table of the same step may bear the name of an input, as those of `relate` do.
            const bool isSibling = &nodes == &step.outputs && ports[i].type == PortType::Table;
            if (ports[i].name == op->outputs[output].subject && !isSibling)
                return nodes[i];
        }
    }
    return Id::None;
}

/// The ends of the palette: a few outliers take no room in it.
std::optional<std::pair<double, double>> contrastFor(const Column& column) {
    std::vector<float> cells;
    for (std::size_t row = 0; row < column.size(); ++row) {
        if (const auto cell = static_cast<float>(column.number(row)); std::isfinite(cell))
            cells.push_back(cell);
    }
    return rangeWithoutTails(std::move(cells), 0.01);
}

} // namespace

Id originalTableOf(const Document& document, Id table) {
    const Id subject = declaredSubjectOf(document, table);
    return subject != Id::None && typeOf(document, subject) == PortType::Table ? originalTableOf(document, subject)
                                                                               : table;
}

Id subjectOfTable(const Document& document, Id table) {
    return declaredSubjectOf(document, originalTableOf(document, table));
}

Id labelsOfTable(const Document& document, Id table) {
    const ValuePtr rows = document.valueOf(table);
    const Id subject = subjectOfTable(document, table);
    if (!as<Table>(rows) || subject == Id::None)
        return Id::None;
    for (const auto& [id, step] : document.chain().steps) {
        if (step.operatorId == "keep_objects" && step.inputs.size() == 2 && step.inputs[1] == table)
            return step.outputs.front();
    }
    if (const ValuePtr value = document.valueOf(subject); as<Image>(value))
        return as<Table>(rows)->find(ColumnRole::ObjectKey) ? subject : Id::None;
    // Fibres are the branches of a graph, and are also painted as labels with the same numbers.
    for (const Id output : document.chain().outputsOf(document.chain().producerOf(originalTableOf(document, table)))) {
        if (as<Table>(rows)->find("fibre") && typeOf(document, output) == PortType::Labels)
            return output;
    }
    return Id::None;
}

void addSelectionSteps(Document& document, Id table, const PlotSelection& selection, bool keepsInside) {
    const Id labels = labelsOfTable(document, table);
    Id result = Id::None;
    const auto add = [&](Chain& chain) {
        const Registry& registry = document.registry();
        const Id rows =
            addStep(chain, *registry.get(selection.operatorId()), {table}, selection.arguments(keepsInside));
        result = chain.steps.at(rows).outputs[0];
        if (labels != Id::None)
            result = chain.steps.at(addStep(chain, *registry.get("keep_objects"), {labels, result})).outputs[0];
    };
    if (document.change(keepsInside ? Document::tr("Keep the selected rows") : Document::tr("Remove the selected rows"),
                        add))
        document.selectAndReveal({result});
}

void colourByColumn(Document& document, Id table, const Column& column) {
    const std::vector inputs{labelsOfTable(document, table), table};
    Id painted = Id::None;
    const auto colour = [&](Workspace& workspace) {
        const auto existing = std::ranges::find_if(workspace.steps, [&](const auto& entry) {
            return entry.second.operatorId == "colour_objects" && entry.second.inputs == inputs;
        });
        const Id step = existing != workspace.steps.end()
                            ? existing->first
                            : addStep(workspace, *document.registry().get("colour_objects"), inputs);
        workspace.steps.at(step).arguments["column"] = column.name;
        painted = workspace.steps.at(step).outputs[0];
        DisplaySettings display = workspace.displayOf(painted);
        display.palette = display.palette.empty() ? "objects" : display.palette;
        display.contrast = contrastFor(column);
        workspace.setDisplay(painted, display);
    };
    if (document.change(Document::tr("Colour by %1").arg(toQt(column.name)), colour))
        document.selectAndReveal({painted});
}

} // namespace gyxel

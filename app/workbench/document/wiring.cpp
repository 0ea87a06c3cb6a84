#include "app/workbench/document/wiring.h"

#include "app/workbench/document/region_edits.h"
#include "app/workbench/theme/strings.h"
#include "core/base/error.h"
#include "core/chain/editing.h"
#include "core/macro/macro_operator.h"
#include "core/workspace/icons.h"
#include "core/workspace/layout.h"

#include <ranges>

namespace gyxel {
namespace {

void checkType(const Document& document, Id node, const Operator& op, std::size_t port) {
    const Port& input = op.inputs.at(port);
    if (!canConnect(typeOf(document, node), input.type))
        throw Error(Document::tr("Input '%1' of %2 takes the type %3, and '%4' has the type %5; choose another icon")
                        .arg(toQt(input.name), toQt(op.title), toQt(name(input.type)), document.titleOf(node),
                             toQt(name(typeOf(document, node))))
                        .toStdString());
}

/// Selects the first result of each step, ready for the next operator.
void presentSteps(Document& document, const std::vector<Id>& steps) {
    std::vector<Id> results;
    for (const Id step : steps) {
        const std::set<Id> outputs = document.chain().outputsOf(step);
        results.push_back(outputs.empty() ? step : *outputs.begin());
    }
    document.selectAndReveal(results);
}

/// Adds the steps that apply `op` to `data`.
std::vector<Id> addSteps(const Document& document, Chain& chain, const Operator& op, const std::vector<Id>& data,
                         const Arguments& arguments, bool mayReuse) {
    const auto split = data.begin() + static_cast<std::ptrdiff_t>(std::min(data.size(), op.inputs.size()));
    const std::vector<Id> rest(split, data.end());
    const bool reuses = mayReuse && rest.size() <= op.outputs.size() &&
                        std::ranges::all_of(rest, [&](Id node) { return isReusable(chain, node); });
    const auto required = std::ranges::count(op.inputs, false, &Port::isOptional);
    std::vector<std::vector<Id>> calls{{data.begin(), reuses ? split : data.end()}};
    if (!rest.empty() && !reuses && required == 1) {
        calls.clear();
        for (const Id node : data)
            calls.push_back({node});
    }
    std::vector<Id> steps;
    for (const std::vector<Id>& inputs : calls) {
        for (std::size_t port = 0; port < std::min(inputs.size(), op.inputs.size()); ++port)
            checkType(document, inputs[port], op, port);
        steps.push_back(addStep(chain, op, inputs, arguments, reuses ? rest : std::vector<Id>()));
    }
    return steps;
}

/// Takes regions off the end of `data`, unless `op` has a use for them at that place.
Id takeTrailingRegions(const Document& document, const Operator& op, std::vector<Id>& data) {
    if (data.size() < 2 || !holdsRegions(document, data.back()))
        return Id::None;
    if (data.size() <= op.inputs.size() ? canConnect(PortType::Regions, op.inputs[data.size() - 1].type)
                                        : std::ranges::count(op.outputs, PortType::Regions, &Port::type) > 0)
        return Id::None;
    const Id regions = data.back();
    data.pop_back();
    return regions;
}

} // namespace

std::optional<std::vector<ValuePtr>> currentInputs(const Document& document, Id step) {
    const OperatorPtr op = document.operatorOf(step);
    if (!op || openPort(document, step))
        return std::nullopt;
    const std::vector<Id>& wired = document.chain().steps.at(step).inputs;
    std::vector<ValuePtr> inputs(op->inputs.size());
    for (std::size_t port = 0; port < std::min(wired.size(), inputs.size()); ++port) {
        inputs[port] = document.currentValueOf(wired[port]);
        if (wired[port] != Id::None && !inputs[port])
            return std::nullopt;
    }
    return inputs;
}

PortType typeOf(const Document& document, Id node) {
    if (const ValuePtr value = document.currentValueOf(node))
        return portTypeOf(*value);
    const Id producer = document.chain().producerOf(node);
    const OperatorPtr op = document.operatorOf(producer);
    if (!op)
        return PortType::Any;
    const std::vector<Id>& outputs = document.chain().steps.at(producer).outputs;
    const auto port = static_cast<std::size_t>(std::ranges::find(outputs, node) - outputs.begin());
    return port < op->outputs.size() ? op->outputs[port].type : PortType::Any;
}

std::optional<std::size_t> openPort(const Document& document, Id step) {
    const OperatorPtr op = document.operatorOf(step);
    return op ? firstUnwired(document.chain().steps.at(step), *op) : std::nullopt;
}

void applyOperator(Document& document, const std::string& operatorId, std::optional<cv::Point> position) {
    const OperatorPtr op = document.registry().find(operatorId);
    if (!op)
        return;
    std::vector<Id> data = op->inputs.empty() ? std::vector<Id>() : document.selectedData();
    const Id regions = takeTrailingRegions(document, *op, data);
    const std::optional<std::size_t> regionPort = regionPortOf(*op);
    Arguments arguments;
    const Parameter* metric = op->findParameter("metric");
    if (metric && metric->type == ParameterType::Metric && !metric->allowsAuto && !document.preferredMetric.empty())
        arguments["metric"] = document.preferredMetric;

    std::vector<Id> steps;
    const auto add = [&](Workspace& workspace) {
        steps = addSteps(document, workspace, *op, data, arguments, true);
        for (const Id step : steps) {
            if (regionPort && workspace.steps.at(step).inputs[*regionPort] == Id::None)
                workspace.connect(regions, step, *regionPort);
        }
        if (position && data.empty()) {
            std::set<Id> group = workspace.outputsOf(steps[0]);
            group.insert(steps[0]);
            placeNewIcons(workspace);
            placeGroup(workspace, group, position);
        }
    };
    document.endGesture();
    if (!document.change(Document::tr("Add %1").arg(toQt(op->title)), add, Document::Gesture::Ongoing))
        return;
    if (regions != Id::None && !regionPort)
        document.announce(Document::tr("%1 takes no region, so it works on the whole image.").arg(toQt(op->title)));
    if (openPort(document, steps[0])) {
        document.select({steps[0]});
        document.bus().publish(InputsWanted{steps[0]});
        return;
    }
    document.endGesture();
    presentSteps(document, steps);
    if (!op->inputs.empty() && data.size() > op->inputs.size() && steps.size() == 1)
        document.announce(Document::tr("%1 now gives '%2', which was selected as its output.")
                              .arg(toQt(op->title), document.titleOf(data[op->inputs.size()])));
}

void fillOpenPort(Document& document, Id step, Id node) {
    const auto port = openPort(document, step);
    if (!port)
        return;
    const auto fill = [&](Workspace& workspace) {
        checkType(document, node, *document.operatorOf(step), *port);
        workspace.connect(node, step, *port);
        // Without positions, the step and its outputs are placed again, beside the inputs.
        workspace.positions.erase(step);
        for (const Id output : workspace.outputsOf(step))
            workspace.positions.erase(output);
    };
    if (document.change(Document::tr("Connect"), fill, Document::Gesture::Ongoing) && !openPort(document, step)) {
        document.endGesture();
        presentSteps(document, {step});
    }
}

bool canWire(const Document& document, Id node, Id step, std::size_t port) {
    const OperatorPtr op = document.operatorOf(step);
    return op && port < op->inputs.size() && canConnect(typeOf(document, node), op->inputs[port].type) &&
           !document.chain().downstream({step}).contains(node);
}

bool wire(Document& document, Id node, Id step, std::size_t port) {
    return document.change(node == Id::None ? Document::tr("Disconnect") : Document::tr("Connect"), [&](Chain& chain) {
        if (const OperatorPtr op = document.operatorOf(step); op && node != Id::None)
            checkType(document, node, *op, port);
        chain.connect(node, step, port);
    });
}

void attach(Document& document, Id step, const std::vector<Id>& data) {
    const OperatorPtr op = document.operatorOf(step);
    if (!op)
        return;
    document.change(Document::tr("Attach"), [&](Chain& chain) {
        if (data.size() > op->inputs.size())
            throw Error(Document::tr("Too many icons are selected for %1; select its inputs alone, in order")
                            .arg(toQt(op->title))
                            .toStdString());
        chain.steps.at(step).inputs.assign(op->inputs.size(), Id::None);
        for (std::size_t port = 0; port < data.size(); ++port) {
            checkType(document, data[port], *op, port);
            chain.connect(data[port], step, port);
        }
    });
}

void activateStep(Document& document, Id step, std::vector<Id> others) {
    const OperatorPtr op = document.operatorOf(step);
    if (!op)
        return;
    const ChainStep model = document.chain().steps.at(step);
    const std::set<Id> own = document.chain().downstream({step});
    std::erase_if(others, [&](Id node) { return own.contains(node) || !document.chain().contains(node); });
    if (op->inputs.empty() || std::ranges::equal(others, model.inputs | std::views::take(others.size())))
        others.clear();

    const bool isIdle = openPort(document, step).has_value();
    if (isIdle && others.empty()) {
        document.bus().publish(InputsWanted{step});
    } else if (isIdle && others.size() <= op->inputs.size()) {
        attach(document, step, others);
    } else if (macroOf(*op) && !others.empty()) {
        std::vector<Id> steps;
        const auto replay = [&](Chain& chain) {
            steps = addSteps(document, chain, *op, others, model.arguments, false);
        };
        if (document.change(Document::tr("Replay %1").arg(toQt(op->title)), replay))
            presentSteps(document, steps);
    } else {
        document.change(Document::tr("Restore outputs"), [&](Chain& chain) {
            trimStep(chain, step, *op);
            completeStep(chain, step, *op, true);
        });
        document.evaluator().run(step);
    }
}

void duplicateSelection(Document& document) {
    std::set<Id> chosen(document.selection().begin(), document.selection().end());
    for (const Id icon : document.selection())
        chosen.insert(document.chain().producerOf(icon));
    chosen.erase(Id::None);
    if (chosen.empty())
        return;
    std::vector<Id> copies;
    document.change(Document::tr("Duplicate"), [&](Workspace& workspace) {
        const Workspace part = extract(workspace, chosen, [](Id) { return nullptr; });
        const cv::Rect bounds = boundsOf(part);
        const std::map<Id, Id> copyOf = insert(workspace, part, bounds.tl());
        for (const auto& [id, step] : part.steps) {
            for (std::size_t port = 0; port < step.inputs.size(); ++port) {
                if (step.inputs[port] == Id::None)
                    workspace.steps.at(copyOf.at(id)).inputs[port] = workspace.steps.at(id).inputs[port];
            }
        }
        for (const auto& entry : copyOf)
            copies.push_back(entry.second);
    });
    document.selectAndReveal(copies);
}

} // namespace gyxel

#include "app/workbench/panels/answer.h"

#include "app/workbench/document/wiring.h"
#include "app/workbench/tables/table_steps.h"
#include "core/macro/macro_operator.h"

namespace gyxel {
namespace {

std::vector<Id> tablesAmong(const Document& document, std::vector<Id> nodes) {
    std::erase_if(nodes, [&](Id node) { return node == Id::None || typeOf(document, node) != PortType::Table; });
    return nodes;
}

Answer answerOfTable(const Document& document, Id table) {
    const Id step = document.chain().producerOf(table);
    return {step,
            step == Id::None ? std::vector{table} : tablesAmong(document, document.chain().steps.at(step).outputs),
            table};
}

/// Of a macro, or of an operator whose main result is a table: the first table, or the plot that goes with a summary.
Id mainTableOf(const Document& document, Id step) {
    const OperatorPtr op = document.operatorOf(step);
    if (!op || op->outputs.empty() || (!macroOf(*op) && op->outputs.front().type != PortType::Table))
        return Id::None;
    const std::vector<Id> tables = tablesAmong(document, document.chain().steps.at(step).outputs);
    const auto valueOf = [&](std::size_t index) { return as<Table>(document.valueOf(tables[index])); };
    if (tables.size() > 1 && valueOf(0) && valueOf(1) && valueOf(0)->find(ColumnRole::Warnings) && valueOf(1)->plot())
        return tables[1];
    return tables.empty() ? Id::None : tables.front();
}

/// The outermost macro whose unfolded steps lead to `node`. Unfolding leaves a macro's help on its first step.
OperatorPtr unfoldedMacroBehind(const Document& document, Id node) {
    const Chain& chain = document.chain();
    const std::vector<Id> ancestors = chain.ancestors(node);
    for (const Id ancestor : std::set(ancestors.begin(), ancestors.end())) {
        const auto step = chain.steps.find(chain.producerOf(ancestor));
        if (step == chain.steps.end() || !step->second.comments.contains("help"))
            continue;
        for (const OperatorPtr& op : document.registry().all()) {
            if (macroOf(*op) && macroOf(*op)->macro.help == step->second.comments.at("help").beside)
                return op;
        }
    }
    return nullptr;
}

} // namespace

Answer answerFor(const Document& document, Id icon) {
    const Chain& chain = document.chain();
    if (!chain.contains(icon))
        return {};
    if (chain.data.contains(icon) && typeOf(document, icon) == PortType::Table)
        return answerOfTable(document, icon);
    const Id step = chain.steps.contains(icon) ? icon : chain.producerOf(icon);
    if (const Id table = mainTableOf(document, step); table != Id::None)
        return answerOfTable(document, table);
    if (const auto used = step == Id::None ? std::vector<Id>() : tablesAmong(document, chain.steps.at(step).inputs);
        !used.empty())
        return answerOfTable(document, used.front());
    for (const Id later : chain.downstream({icon})) {
        if (const Id table = mainTableOf(document, later); table != Id::None)
            return answerOfTable(document, table);
    }
    return {};
}

std::string operatorNamingRows(const Document& document, Id table) {
    const Chain& chain = document.chain();
    const Id step = chain.producerOf(originalTableOf(document, table));
    const OperatorPtr own = document.operatorOf(step);
    if (!own)
        return {};
    const bool isPlain = (own->id == "measure" || own->id == "summarize_objects") && !openPort(document, step);
    const Id subject = isPlain ? chain.steps.at(step).inputs.front() : Id::None;
    // A macro may give further objects beside its `labels`, such as the spots in the cells.
    if (!isPlain || !chain.data.at(subject).name.starts_with("labels"))
        return own->id;
    if (const OperatorPtr unfolded = unfoldedMacroBehind(document, subject))
        return unfolded->id;
    const OperatorPtr finder = document.operatorOf(chain.producerOf(subject));
    return finder && !macroOf(*finder) ? finder->id : own->id;
}

std::vector<std::string> warningsBehind(const Document& document, const Answer& answer) {
    std::vector<Id> nodes = document.chain().ancestors(answer.shown);
    nodes.insert(nodes.begin(), answer.shown);
    std::vector<std::string> warnings;
    const auto add = [&](const std::vector<std::string>& more) {
        for (const std::string& warning : more) {
            if (std::ranges::count(warnings, warning) == 0)
                warnings.push_back(warning);
        }
    };
    for (const Id node : nodes) {
        if (const auto result = document.evaluator().stepStatus(document.chain().producerOf(node)).result)
            add(result->outcome.diagnostics.warningSentences());
        add(document.evaluator().dataStatus(node).warnings);
    }
    return warnings;
}

} // namespace gyxel

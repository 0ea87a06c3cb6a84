#include "app/workbench/document/corrections.h"

#include "app/workbench/theme/strings.h"
#include "core/macro/macro_operator.h"
#include "core/operator/invoke.h"
#include "core/workspace/icons.h"

#include <ranges>

namespace gyxel {
namespace {

/// Why `edit` would change nothing. Empty if it would, or if only the evaluator can tell without a wait.
QString reasonToLeaveOut(const Document& document, Id labels, const Edit& edit) {
    constexpr std::size_t quickBytes = std::size_t{32} << 20;
    const ValuePtr value = document.currentValueOf(labels);
    if (!value || byteCount(*value) > quickBytes)
        return {};
    Progress progress;
    const Outcome tried =
        gyxel::invoke(*document.registry().get(edit.operatorId()), {value}, edit.arguments(), progress);
    return tried.diagnostics.warnings.empty() ? QString() : toQt(tried.diagnostics.warnings.front().text);
}

/// Unfolds the macros that give `labels`, if more steps then follow from them. Says whether it did.
bool unfoldAround(Workspace& workspace, Id labels, const Registry& registry) {
    Workspace unfolded = workspace;
    // With its edits, `unfold` would keep the node apart from the lines of the macro.
    const std::vector<Edit> edits = std::exchange(unfolded.data.at(labels).edits, {});
    for (Id step = unfolded.producerOf(labels); step != Id::None; step = unfolded.producerOf(labels)) {
        const OperatorPtr op = registry.find(unfolded.steps.at(step).operatorId);
        if (!op || !macroOf(*op))
            break;
        unfoldIcons(unfolded, step, *macroOf(*op));
    }
    unfolded.data.at(labels).edits = edits;
    if (unfolded.downstream({labels}).size() == workspace.downstream({labels}).size())
        return false;
    workspace = std::move(unfolded);
    return true;
}

/// A table that comes from the same step as `labels`, unless a later step measures them.
Id tableLeftBehind(const Document& document, Id labels) {
    const auto tableOf = [&](Id step) {
        const OperatorPtr op = document.operatorOf(step);
        for (std::size_t port = 0; op && port < op->outputs.size(); ++port) {
            const std::vector<Id>& outputs = document.chain().steps.at(step).outputs;
            if (!op->outputs[port].subject.empty() && port < outputs.size())
                return outputs[port];
        }
        return Id::None;
    };
    const auto measures = [&](Id step) { return tableOf(step) != Id::None; };
    return std::ranges::any_of(document.chain().downstream({labels}), measures)
               ? Id::None
               : tableOf(document.chain().producerOf(labels));
}

} // namespace

Id labelsBehind(const Document& document, Id shown) {
    const Chain& chain = document.chain();
    const ValuePtr value = document.valueOf(shown);
    const auto* image = as<Image>(value);
    if (!image || !chain.contains(shown) || image->kind() == Kind::Distance)
        return Id::None;
    const auto areLabels = [&](Id node) {
        const ValuePtr other = document.valueOf(node);
        const auto* labels = as<Image>(other);
        return labels && labels->kind() == Kind::Labels && labels->size() == image->size();
    };
    if (areLabels(shown))
        return shown;
    if (const Id step = chain.producerOf(shown); step != Id::None && image->kind() == Kind::Colour) {
        for (const std::vector<Id>& ports : {chain.steps.at(step).outputs, chain.steps.at(step).inputs}) {
            if (const auto found = std::ranges::find_if(ports, areLabels); found != ports.end())
                return *found;
        }
    }
    const std::set<Id> below = chain.downstream({shown});
    for (const Id node : below | std::views::reverse) {
        if (areLabels(node) && std::ranges::count_if(chain.downstream({node}), areLabels) == 1)
            return node;
    }
    return Id::None;
}

void correctLabels(Document& document, Id labels, const Edit& edit, const QString& title) {
    QString reason;
    if (!document.attempt([&] { reason = reasonToLeaveOut(document, labels, edit); }))
        return;
    if (!reason.isEmpty())
        return document.announce(reason);
    const QString producer = document.titleOf(document.chain().producerOf(labels));
    const bool isFirst = document.chain().data.at(labels).edits.empty();
    bool unfolded = false;
    const auto correct = [&](Workspace& workspace) {
        unfolded = unfoldAround(workspace, labels, document.registry());
        workspace.data.at(labels).edits.push_back(edit);
    };
    if (!document.change(title, correct))
        return;
    if (const Id table = tableLeftBehind(document, labels); table != Id::None && (isFirst || unfolded))
        document.announce(Document::tr("The table '%1' is made together with '%2', so it does not follow your "
                                       "corrections. Apply Measure to '%2' for a table that does.")
                              .arg(document.titleOf(table), document.titleOf(labels)),
                          Announcement::Severity::Note);
    else if (unfolded)
        document.announce(
            Document::tr("%1 was unfolded into its steps, so that its tables follow your corrections.").arg(producer));
}

} // namespace gyxel

#include "app/workbench/document/own_macros.h"

#include "app/startup/startup.h"
#include "app/workbench/theme/strings.h"
#include "core/base/free_name.h"
#include "core/chain/editing.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_text.h"

namespace gyxel {

std::string freeOperatorId(const Document& document, const std::string& stem) {
    return firstFreeName(stem, "_", [&](const std::string& id) {
        return document.registry().find(id) || document.chain().macros.contains(id);
    });
}

Id addMacro(Document& document, const std::string& stem, const std::string& text, const QString& title) {
    const std::string id = freeOperatorId(document, stem);
    Id step = Id::None;
    document.change(title, [&](Chain& chain) {
        chain.macros[id] = text;
        step = addStep(chain, macroOperator(id, readMacro(text), document.registry()), {});
    });
    document.selectAndReveal({step});
    return step;
}

std::optional<std::string> macroTextOf(const Document& document, Id step) {
    const Chain& chain = document.chain();
    if (!chain.steps.contains(step))
        return std::nullopt;
    if (const auto own = chain.macros.find(chain.steps.at(step).operatorId); own != chain.macros.end())
        return own->second;
    const OperatorPtr op = document.operatorOf(step);
    return op && macroOf(*op) ? std::optional(macroOf(*op)->text) : std::nullopt;
}

void rewriteMacro(Document& document, Id step, const std::string& text) {
    document.change(Document::tr("Edit macro"), [&](Chain& chain) {
        std::string& edited = chain.steps.at(step).operatorId;
        const OperatorPtr before = document.registry().find(edited);
        if (!chain.macros.contains(edited))
            edited = freeOperatorId(document, edited);
        const Operator op = macroOperator(edited, readMacro(text), document.registry());
        chain.macros[op.id] = text;
        for (auto& [id, call] : chain.steps) {
            if (call.operatorId != op.id)
                continue;
            // A setting that was at the old default follows the new one.
            if (before)
                call.arguments = changedArguments(call, *before);
            trimStep(chain, id, op);
            completeStep(chain, id, op);
        }
    });
}

void reloadInstalledMacros(Document& document, Registry& installed) {
    for (const std::string& problem : reloadMacros(installed))
        document.announce(asSentence(problem), Announcement::Severity::Note);
    document.reloadOperators();
}

} // namespace gyxel

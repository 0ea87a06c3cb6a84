#include "core/folding/embedding.h"

#include "core/base/free_name.h"
#include "core/base/limits.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_text.h"

#include <algorithm>

namespace gyxel {
namespace {

/// Calls `visit(id)` on every macro, after the macros that it calls. Those that call each other, or lie deeper than a
/// call may, come in any order.
void forEachCalleeFirst(const std::map<std::string, std::string>& macros,
                        const std::function<void(const std::string&)>& visit) {
    std::set<std::string> begun;
    const std::function<void(const std::string&, int)> descend = [&](const std::string& id, int depth) {
        if (!macros.contains(id) || depth > maxCallDepth || !begun.insert(id).second)
            return;
        std::vector<MacroStep> lines;
        try {
            lines = readMacro(macros.at(id)).steps;
        } catch (const Error&) {
            lines.clear(); // A text that cannot be read calls nothing.
        }
        for (const MacroStep& line : lines)
            descend(line.operatorId.text, depth + 1);
        visit(id);
    };
    for (const auto& entry : macros)
        descend(entry.first, 0);
}

std::string withCallsRenamed(const std::string& text, const std::map<std::string, std::string>& renamed) {
    try {
        const Macro before = readMacro(text);
        Macro macro = before;
        for (MacroStep& line : macro.steps) {
            if (const auto found = renamed.find(line.operatorId.text); found != renamed.end())
                line.operatorId.text = found->second;
        }
        return macro == before ? text : writeMacro(macro);
    } catch (const Error&) {
        return text;
    }
}

} // namespace

void embedMacro(Chain& chain, const Operator& op, const std::filesystem::path& stockFolder) {
    const auto program = macroOf(op);
    if (!program || program->path.parent_path() == stockFolder)
        return;
    chain.macros.emplace(op.id, program->text);
    for (const ProgramStep& step : program->steps) {
        if (!chain.macros.contains(step.op->id))
            embedMacro(chain, *step.op, stockFolder);
    }
}

void renameClashingMacros(Chain& part, const Chain& chain, const Registry& registry) {
    std::map<std::string, std::string> renamed;
    std::map<std::string, std::string> macros;
    forEachCalleeFirst(part.macros, [&](const std::string& id) {
        const std::string text = withCallsRenamed(part.macros.at(id), renamed);
        renamed[id] = firstFreeName(id, "_", [&](const std::string& name) {
            if (macros.contains(name) || (name != id && part.macros.contains(name)))
                return true;
            if (const auto own = chain.macros.find(name); own != chain.macros.end())
                return own->second != text;
            const OperatorPtr op = registry.find(name);
            return op && (!macroOf(*op) || macroOf(*op)->text != text);
        });
        macros[renamed[id]] = text;
    });
    part.macros = std::move(macros);
    for (auto& [id, step] : part.steps) {
        if (const auto found = renamed.find(step.operatorId); found != renamed.end())
            step.operatorId = found->second;
    }
}

bool ChainOperators::callsCurrentOperators(const std::string& id) const {
    return std::ranges::all_of(macroOf(*registry_.get(id))->steps,
                               [&](const ProgramStep& step) { return step.op == registry_.find(step.op->id); });
}

std::map<std::string, std::string> ChainOperators::update(const std::map<std::string, std::string>& macros) {
    for (const auto& [id, text] : std::map(compiled_)) {
        if (!macros.contains(id) || macros.at(id) != text) {
            registry_.remove(id);
            compiled_.erase(id);
        }
    }
    std::map<std::string, std::string> errors;
    forEachCalleeFirst(macros, [&](const std::string& id) {
        if (compiled_.contains(id) && callsCurrentOperators(id))
            return;
        registry_.remove(id);
        compiled_.erase(id);
        try {
            Operator op = macroOperator(id, readMacro(macros.at(id)), registry_);
            op.menu = "Macros";
            registry_.replace(std::move(op));
            compiled_[id] = macros.at(id);
        } catch (const Error& error) {
            errors[id] = error.what();
        }
    });
    return errors;
}

} // namespace gyxel

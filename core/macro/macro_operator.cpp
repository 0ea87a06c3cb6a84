#include "core/macro/macro_operator.h"

#include "core/macro/macro_run.h"

namespace gyxel {
namespace {

std::vector<Value> runMacro(const std::shared_ptr<const MacroProgram>& program, Call& call) {
    MacroRun run(program, call.inputs(), call.arguments());
    const auto count = static_cast<double>(program->steps.size());
    while (!run.finished()) {
        const auto done = static_cast<double>(run.nextStep());
        Progress part(call.progress(), done / count, (done + 1) / count);
        call.diagnostics().add(run.step(part).diagnostics);
        part.report(1);
    }
    std::vector<Value> values;
    for (const ValuePtr& output : run.outputs())
        values.push_back(*output);
    return values;
}

} // namespace

Operator macroOperator(std::string id, Macro macro, const Registry& registry) {
    const auto lookup = [&, self = id](const std::string& called) {
        const OperatorPtr op = registry.find(called);
        const auto inner = op ? macroOf(*op) : nullptr;
        if ((called == self && (inner || !op)) || (inner && inner->calledMacros.contains(self)))
            throw Error("endless recursion: '" + self + "' would call itself" +
                        (called == self ? "" : " through '" + called + "'") + "; remove this call");
        return op ? op : registry.get(called);
    };
    return macroOperator(compileMacro(std::move(id), std::move(macro), lookup));
}

Operator macroOperator(MacroProgram program) {
    Operator op = program.declaration;
    const auto shared = std::make_shared<const MacroProgram>(std::move(program));
    op.origin = shared;
    op.run = [shared](Call& call) { return runMacro(shared, call); };
    return op;
}

std::shared_ptr<const MacroProgram> macroOf(const Operator& op) {
    const auto* program = std::get_if<std::shared_ptr<const MacroProgram>>(&op.origin);
    return program ? *program : nullptr;
}

} // namespace gyxel

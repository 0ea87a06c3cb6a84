#include "core/base/limits.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_run.h"
#include "core/macro/macro_text.h"

#include <cstdlib>

using namespace gyxel;

namespace {

/// Operators with every type of port and parameter between them. None is ever run.
void declareOperators(Registry& registry) {
    using namespace parameters;
    const auto never = [](Call&) -> std::vector<Value> { std::abort(); };
    registry.add({.id = "f",
                  .inputs = {ports::mask("mask"), ports::image("other").optional()},
                  .parameters = {choice("how", {"a", "b", "4"}), real("x", 0).automatic().implying("how", {"b"}),
                                 integer("n", 1).between(0, 9).slider(1, 5), metric(), boolean("on", false)},
                  .outputs = {ports::labels("labels"), ports::table("table")},
                  .run = never});
    registry.add({.id = "g",
                  .inputs = {ports::any("value")},
                  .parameters = {choice("how", {"a", "c"}), text("note", ""), real("x", 3).atLeast(2)},
                  .outputs = {ports::any("same")},
                  .run = never});
}

} // namespace

/// Any bytes are refused with an `Error`, or give a macro that reads back equal. One that passes its checks can be
/// registered.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static Registry registry;
    if (!registry.find("f"))
        declareOperators(registry);
    Macro macro;
    try {
        macro = readMacro({reinterpret_cast<const char*>(data), size});
    } catch (const MacroError&) {
        return 0;
    }
    if (const std::string text = writeMacro(macro); text.size() <= maxMacroBytes && readMacro(text) != macro)
        std::abort();
    Operator op;
    try {
        op = macroOperator("m", macro, registry);
        checkStepArguments(*macroOf(op), {});
    } catch (const UsageError&) {
        return 0;
    }
    Registry(&registry).add(op);
    return 0;
}

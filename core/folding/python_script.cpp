#include "core/folding/python_script.h"

#include "core/base/base64.h"
#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/free_name.h"
#include "core/base/text.h"
#include "core/folding/folding.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_text.h"

#include <algorithm>

namespace gyxel {
namespace {

/// A word of the language gets `_` at its end, here as in the module.
std::string pythonName(const std::string& name) {
    static const std::vector<std::string> keywords =
        splitText("False None True and as assert async await break class continue def del elif else except finally for "
                  "from global if import in is lambda nonlocal not or pass raise return try while with yield",
                  ' ');
    return std::ranges::count(keywords, name) > 0 ? name + "_" : name;
}

std::string pythonVariable(const MacroName& name) {
    return name.text == "macros" ? "macros_" : pythonName(name.text);
}

std::string pythonLiteral(const Argument& value) {
    if (const auto* flag = std::get_if<bool>(&value))
        return *flag ? "True" : "False";
    const auto* text = std::get_if<std::string>(&value);
    return text ? pythonString(*text) : writeLiteral(value);
}

/// Control characters, and those that break a line or turn the direction of writing.
bool isHiddenCharacter(char16_t code) {
    return code < ' ' || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

/// The bytes in base64, as indented string literals.
std::string base64Lines(std::string_view bytes) {
    constexpr std::size_t bytesOnLine = 72;
    std::string lines;
    for (std::size_t at = 0; at < bytes.size(); at += bytesOnLine)
        lines.append("\n    \"").append(toBase64(bytes.substr(at, bytesOnLine))).append("\"");
    return lines;
}

std::set<Id> withAllBefore(const Chain& chain, const std::set<Id>& part, const Registry& registry) {
    std::set<Id> chosen = part;
    for (const Id id : part) {
        if (chain.data.contains(id))
            std::ranges::copy(chain.ancestors(id), std::inserter(chosen, chosen.end()));
    }
    return partOf(chain, chosen, registry);
}

class PythonScriptWriter {
public:
    PythonScriptWriter(const Chain& chain, const Registry& registry) : chain_(chain), registry_(registry) {}

    std::string write(const Folded& folded) {
        const Macro& macro = folded.macro;
        std::string inputs;
        for (std::size_t i = 0; i < folded.inputs.size(); ++i)
            inputs += inputLines(macro.inputs[i].name, chain_.data.at(folded.inputs[i]));
        for (const MacroParameter& parameter : macro.parameters)
            inputs += pythonVariable(parameter.name) + " = " + pythonLiteral(parameter.defaultValue) + "\n";
        std::string steps;
        for (const MacroStep& step : macro.steps)
            steps += stepLine(step);
        std::string outputs;
        for (const MacroName& output : macro.outputs) {
            const std::string stem = firstFreeName(output.text + "_result", "_",
                                                   [&](const std::string& name) { return inputStems_.contains(name); });
            outputs += "gyxel.write(" + pythonString(stem) + ", " + pythonVariable(output) + ")\n";
        }
        std::string script = "import gyxel\n";
        for (const std::string& block : {macros_.empty() ? "" : "macros = {}\n" + macros_, inputs, steps, outputs})
            script += block.empty() ? "" : "\n" + block;
        return script;
    }

private:
    std::string inputLines(const MacroName& name, const DataNode& node) {
        constexpr std::size_t mostBytesToPack = std::size_t{64} << 20;
        constexpr std::size_t mostPackedBytes = std::size_t{128} << 10;
        if (!node.source)
            throw Error("'" + node.name + "' has no value; connect the steps to an image");
        const Source& source = *node.source;
        const std::string start = pythonVariable(name) + " = gyxel.";
        std::filesystem::path file = source.path();
        if (file.empty() && byteCount(*source.value()) <= mostBytesToPack && source.packed().size() <= mostPackedBytes)
            return start + "unpack(" + base64Lines(source.packed()) + "\n)\n";
        std::string remark = file.is_absolute() ? "" : "  # Add its folder, or export its icon to this file.";
        if (file.empty()) {
            file = name.text + nativeExtension(*source.value());
            remark = "  # First export its icon to this file.";
        }
        const std::string fileName = file.filename().string();
        inputStems_.insert(fileName.substr(0, fileName.find('.')));
        return start + "read(" + pythonString(file.string()) + ")" + remark + "\n";
    }

    /// The expression for `op`. A macro of the chain is defined first, after those that it calls.
    std::string functionOf(const Operator& op) {
        const auto program = macroOf(op);
        if (op.isBuiltIn() || (program && !chain_.macros.contains(op.id)))
            return "gyxel." + pythonName(op.id);
        // The id of a plugin may be a name that the module has itself.
        std::string function = (program ? "macros[" : "gyxel.operators[") + pythonString(op.id) + "]";
        if (!program || !definedMacros_.insert(op.id).second)
            return function;
        std::set<std::string> calls;
        for (const ProgramStep& step : program->steps) {
            if (chain_.macros.contains(step.op->id))
                calls.insert(functionOf(*step.op));
        }
        macros_ += function + " = gyxel.macro(" + pythonString(op.id) + ", ";
        if (!calls.empty())
            macros_ += "calls=[" + join({calls.begin(), calls.end()}, ", ") + "], ";
        macros_ += "text=(";
        for (std::string_view rest = chain_.macros.at(op.id); !rest.empty();) {
            const std::string_view line = rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
            macros_ += "\n    " + pythonString(line);
            rest.remove_prefix(line.size());
        }
        macros_ += "\n))\n";
        return function;
    }

    /// Leaves out what has no effect, and the defaults. But a default stays if another setting would change it, as
    /// `level` changes `method`.
    static std::vector<std::string> settingsOf(const MacroStep& step, const Operator& op) {
        Arguments literals;
        for (const MacroSetting& setting : step.settings) {
            if (const auto* value = std::get_if<Argument>(&setting.value))
                literals[setting.name.text] = *value;
        }
        const auto isNeedless = [&](const Parameter& each) {
            const auto value = literals.find(each.name);
            return value != literals.end() && (value->second == each.defaultValue || !each.applies(literals));
        };
        std::set<std::string> implied;
        for (const MacroSetting& setting : step.settings) {
            if (const Parameter& each = op.parameter(setting.name.text); each.impliesCondition && !isNeedless(each))
                implied.insert(each.condition->parameter);
        }
        std::vector<std::string> words;
        for (const MacroSetting& setting : step.settings) {
            const std::string& name = setting.name.text;
            if (isNeedless(op.parameter(name)) && !implied.contains(name))
                continue;
            const auto* exposed = std::get_if<MacroName>(&setting.value);
            words.push_back(pythonName(name) + (std::ranges::count(op.inputs, name, &Port::name) > 0 ? "_=" : "=") +
                            (exposed ? pythonVariable(*exposed) : pythonLiteral(std::get<Argument>(setting.value))));
        }
        return words;
    }

    std::string stepLine(const MacroStep& step) {
        const OperatorPtr op = registry_.get(step.operatorId.text);
        std::vector<std::string> results(step.results.size());
        std::ranges::transform(step.results, results.begin(), pythonVariable);
        while (!results.empty() && results.back() == "_")
            results.pop_back();
        // A later release may add outputs.
        if (op->outputs.size() > 1)
            results.emplace_back("*_");
        std::vector<std::string> words(step.inputs.size());
        std::ranges::transform(step.inputs, words.begin(), [](const MacroName& input) {
            return input.text == "_" ? "None" : pythonVariable(input);
        });
        std::ranges::move(settingsOf(step, *op), std::back_inserter(words));
        return join(results, ", ") + " = " + functionOf(*op) + "(" + join(words, ", ") + ")\n";
    }

    const Chain& chain_;
    const Registry& registry_;
    std::string macros_;
    std::set<std::string> definedMacros_;
    std::set<std::string> inputStems_;
};

} // namespace

std::string pythonString(std::string_view text) {
    std::string literal = "\"";
    while (!text.empty()) {
        const std::string_view character = text.substr(0, characterLength(text));
        const char16_t code = character.empty() ? u'\0' : toUtf16(character).front();
        if (character.empty())
            literal += "\\uDC" + hexadecimal(static_cast<unsigned char>(text.front()), 2);
        else if (code == '"' || code == '\\')
            literal += {'\\', text.front()};
        else if (code == '\n')
            literal += "\\n";
        else if (isHiddenCharacter(code))
            literal += "\\u" + hexadecimal(code, 4);
        else
            literal += character;
        text.remove_prefix(std::max<std::size_t>(character.size(), 1));
    }
    return literal + '"';
}

std::string writePythonScript(const Chain& chain, const std::set<Id>& part, const Registry& registry) {
    const Folded folded = fold(chain, withAllBefore(chain, part, registry), endsOf(chain, part), registry);
    return PythonScriptWriter(chain, registry).write(folded);
}

} // namespace gyxel

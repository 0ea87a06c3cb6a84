#include "core/macro/macro_text.h"

#include "core/base/encoding.h"
#include "core/base/text.h"

#include <algorithm>

namespace gyxel {
namespace {

std::string inQuotes(std::string_view text) {
    std::string quoted = "\"";
    while (!text.empty()) {
        const std::size_t length = characterLength(text);
        const auto byte = static_cast<unsigned char>(text.front());
        if (byte == '"' || byte == '\\')
            quoted += {'\\', text.front()};
        else if (byte == '\n' || byte == '\t')
            quoted += byte == '\n' ? "\\n" : "\\t";
        else if (length == 0 || byte < ' ')
            quoted += "\\x" + hexadecimal(byte, 2);
        else
            quoted += text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return quoted + '"';
}

std::vector<std::string> textsOf(const std::vector<MacroName>& names) {
    std::vector<std::string> texts(names.size());
    std::ranges::transform(names, texts.begin(), &MacroName::text);
    return texts;
}

/// Whatever a comment holds, it stays a comment.
std::string asComment(std::string comment) {
    std::ranges::replace_if(comment, [](char c) { return c == '\n' || c == '\r' || c == '\0'; }, ' ');
    return comment.empty() || comment.starts_with('#') ? comment : "# " + comment;
}

class MacroWriter {
public:
    std::string write(const Macro& macro) {
        statement("gyxel " + std::to_string(macroFormatVersion), macro.versionComments);
        if (!macro.help.empty()) {
            for (const std::string& line : splitText(macro.help, '\n'))
                text_ += asComment(line.empty() ? "#" : "# " + line) + '\n';
        }
        helpIsOpen_ = true;
        for (const MacroInput& input : macro.inputs)
            statement("input " + input.name.text + (input.isOptional ? "?" : ""), input.comments);
        for (const MacroParameter& each : macro.parameters)
            statement("param " + each.name.text + " = " + writeLiteral(each.defaultValue), each.comments);
        if (!macro.steps.empty()) {
            text_ += '\n';
            helpIsOpen_ = false;
        }
        for (const MacroStep& step : macro.steps)
            statement(writeStep(step), step.comments);
        if (!macro.outputs.empty())
            statement("output " + join(textsOf(macro.outputs), ", "), macro.outputComments);
        commentLines(macro.closingComments);
        return std::move(text_);
    }

private:
    void commentLines(const std::vector<std::string>& comments) {
        if (helpIsOpen_ && !comments.empty())
            text_ += '\n';
        helpIsOpen_ = false;
        for (const std::string& comment : comments)
            text_ += asComment(comment) + '\n';
    }

    void statement(const std::string& line, const Comments& comments) {
        commentLines(comments.above);
        text_ += line + (comments.beside.empty() ? "" : "  " + asComment(comments.beside)) + '\n';
    }

    std::string text_;
    /// A comment written now would read as part of the help.
    bool helpIsOpen_ = false;
};

} // namespace

std::string writeLiteral(const Argument& value) {
    const std::string text = toText(value);
    if (std::holds_alternative<std::string>(value))
        return inQuotes(text);
    return std::holds_alternative<double>(value) && parseInteger(text) ? text + ".0" : text;
}

std::string writeStep(const MacroStep& step) {
    std::vector<std::string> arguments = textsOf(step.inputs);
    for (const MacroSetting& setting : step.settings) {
        const auto* exposed = std::get_if<MacroName>(&setting.value);
        arguments.push_back(setting.name.text + "=" +
                            (exposed ? exposed->text : writeLiteral(std::get<Argument>(setting.value))));
    }
    const std::string results = step.results.empty() ? "_" : join(textsOf(step.results), ", ");
    return results + " = " + step.operatorId.text + "(" + join(arguments, ", ") + ")";
}

std::string writeMacro(const Macro& macro) {
    return MacroWriter().write(macro);
}

} // namespace gyxel

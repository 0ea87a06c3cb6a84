#include "core/macro/macro_text.h"

#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/macro/tokens.h"

#include <algorithm>
#include <set>
#include <utility>

namespace gyxel {
namespace {

using TokenType = MacroToken::Type;

Argument literalOf(const MacroToken& token) {
    if (token.type == TokenType::Text)
        return token.text;
    if (token.text == "true" || token.text == "false")
        return token.text == "true";
    if (const auto whole = parseInteger(token.text))
        return *whole;
    if (const auto real = parseReal(token.text))
        return *real;
    return token.text;
}

/// The tokens of one statement, and the place reached among them.
class Statement {
public:
    Statement(std::string_view text, int line) : tokens_(tokensOf(text)), line_(line) {
        if (tokens_.size() > 1 && tokens_.end()[-2].type == TokenType::Comment) {
            tokens_.pop_back();
            comment_ = std::exchange(tokens_.back().text, {});
            tokens_.back().type = TokenType::End;
        }
    }

    const std::string& comment() const { return comment_; }
    const MacroToken& peek(std::size_t ahead = 0) const { return tokens_[std::min(next_ + ahead, tokens_.size() - 1)]; }
    TextPosition position() const { return {line_, peek().column}; }

    [[noreturn]] void refuse(const std::string& cause) const { throw MacroError(position(), cause); }

    [[noreturn]] void expected(const std::string& what) const {
        constexpr std::size_t longestShown = 60;
        const MacroToken& found = peek();
        if (found.type == TokenType::OpenText)
            refuse("this text has no closing quote; end it with the kind of quote that starts it");
        const std::string shown = found.type == TokenType::End       ? "the end of the line"
                                  : found.type == TokenType::Text    ? "a text in quotes"
                                  : found.text.size() > longestShown ? "a very long word"
                                                                     : "'" + found.text + "'";
        refuse("expected " + what + ", not " + shown);
    }

    bool accept(char symbol) {
        const bool found = peek().is(symbol);
        next_ += found ? 1 : 0;
        return found;
    }

    bool acceptKeyword(std::string_view keyword) {
        const bool found =
            peek().type == TokenType::Word && lowerCase(peek().text) == keyword && !peek(1).is('=') && !peek(1).is(',');
        next_ += found ? 1 : 0;
        return found;
    }

    MacroName name(const std::string& what) {
        if (peek().type != TokenType::Word)
            expected(what);
        if (!isIdentifier(peek().text))
            expected(what + " (letters a to z, digits and _, with no digit first)");
        MacroName found{peek().text, position()};
        ++next_;
        return found;
    }

    /// A name that the statement brings in.
    MacroName newName(const std::string& what) {
        if (peek().type == TokenType::Word && isReservedWord(peek().text))
            refuse("'" + peek().text + "' is a word of the language; choose another name");
        return name(what);
    }

    Argument literal() {
        const MacroToken& token = peek();
        if (token.type != TokenType::Word && token.type != TokenType::Text)
            expected("a value, such as 3, 1.5, true or \"otsu\"");
        if (token.type == TokenType::Word && parseInteger(token.text) && peek(1).is(',') && parseReal(peek(2).text))
            refuse("'" + token.text + "," + peek(2).text + "' has a decimal comma; write " + token.text + "." +
                   peek(2).text + ", with a point and no thousands separator");
        ++next_;
        return literalOf(token);
    }

    void finish() {
        accept(';');
        if (peek().type != TokenType::End)
            expected("the end of the line");
    }

private:
    std::vector<MacroToken> tokens_;
    std::string comment_;
    std::size_t next_ = 0;
    int line_;
};

void dropLeadingBlanks(std::vector<std::string>& lines) {
    lines.erase(lines.begin(), std::ranges::find_if_not(lines, &std::string::empty));
}

class MacroReader {
public:
    Macro read(const std::string& text) {
        int number = 0;
        for (const std::string& line : splitText(text, '\n')) {
            ++number;
            if (line.find('\0') != std::string::npos)
                throw MacroError({number, 1}, "this is not a text file; a macro is text that starts with 'gyxel 1'");
            Statement statement(line, number);
            if (statement.peek().type == TokenType::End)
                readComment(statement.comment());
            else
                readStatement(statement);
        }
        if (!started_)
            throw MacroError({1, 1}, "the macro is empty; start it with the line 'gyxel 1'");
        macro_.help = trim(macro_.help);
        while (!waiting_.empty() && waiting_.back().empty())
            waiting_.pop_back();
        macro_.closingComments = std::move(waiting_);
        dropLayoutBlanks();
        resolveBareWords();
        return std::move(macro_);
    }

private:
    void readComment(const std::string& comment) {
        inHelp_ = inHelp_ && !comment.empty();
        if (inHelp_)
            macro_.help += comment.substr(comment.starts_with("# ") ? 2 : 1) + '\n';
        else
            waiting_.push_back(comment);
    }

    void readStatement(Statement& line) {
        Comments comments{std::exchange(waiting_, {}), line.comment()};
        inHelp_ = !started_;
        if (!started_)
            readVersion(line, std::move(comments));
        else if (line.acceptKeyword("input"))
            readInputs(line, std::move(comments));
        else if (line.acceptKeyword("param"))
            readParameter(line, std::move(comments));
        else if (line.acceptKeyword("output"))
            readOutputs(line, comments);
        else
            readStep(line, std::move(comments));
        line.finish();
    }

    void readVersion(Statement& line, Comments comments) {
        if (!line.acceptKeyword("gyxel"))
            line.expected("'gyxel 1' as the first line of a macro");
        const auto number = parseReal(line.peek().text);
        if (number && *number > macroFormatVersion)
            line.refuse("this macro has format version " + formatNumber(*number) + ", newer than the version " +
                        std::to_string(macroFormatVersion) + " that this Gyxel reads; update Gyxel");
        if (number != macroFormatVersion)
            line.expected("the format version 1");
        line.literal();
        macro_.versionComments = std::move(comments);
        started_ = true;
    }

    void readInputs(Statement& line, Comments comments) {
        do {
            MacroName name = line.newName("the name of an input");
            macro_.inputs.push_back({std::move(name), std::exchange(comments, {}), line.accept('?')});
        } while (line.accept(','));
    }

    void readParameter(Statement& line, Comments comments) {
        MacroName name = line.newName("the name of a parameter");
        if (!line.accept('='))
            line.expected("'=' and a default, as in 'param " + name.text + " = 20'");
        macro_.parameters.push_back({std::move(name), line.literal(), std::move(comments)});
    }

    /// Several `output` lines become one, which keeps all their comments.
    void readOutputs(Statement& line, const Comments& comments) {
        Comments& all = macro_.outputComments;
        if (!all.beside.empty())
            all.above.push_back(all.beside);
        all.above.insert(all.above.end(), comments.above.begin(), comments.above.end());
        all.beside = comments.beside;
        do {
            macro_.outputs.push_back(line.name("the name of a result"));
        } while (line.accept(','));
    }

    void readStep(Statement& line, Comments comments) {
        refuseStrayStart(line);
        MacroStep step{.comments = std::move(comments)};
        do {
            step.results.push_back(line.newName("a name for the result"));
        } while (line.accept(','));
        if (!line.accept('='))
            line.expected("'=' and a call, as in 'mask = threshold(image)'");
        step.operatorId = line.name("the name of an operator");
        if (!line.accept('('))
            line.expected("'(' after '" + step.operatorId.text + "'");
        while (!line.accept(')')) {
            readArgument(line, step);
            if (!line.accept(',') && !line.accept(';') && !line.peek().is(')'))
                line.expected("',' or ')'");
        }
        macro_.steps.push_back(std::move(step));
    }

    static void refuseStrayStart(const Statement& line) {
        if (line.peek().type != TokenType::Word || !isIdentifier(line.peek().text))
            return;
        const std::string& word = line.peek().text;
        if (line.peek(1).is('('))
            line.refuse("the result of this call has no name; write 'result = " + word + "(...)'");
        const std::string nearest = suggestion(word, {"input", "param", "output"});
        if (line.peek(1).type == TokenType::Word && !line.peek(2).is('(') && !nearest.empty())
            line.refuse("'" + word + "' starts no statement" + nearest);
    }

    static void readArgument(Statement& line, MacroStep& step) {
        if (line.peek(1).is('('))
            line.refuse("a call cannot be nested in a call; give its result a name on a line of its own");
        if (line.peek(1).is('=')) {
            MacroName name = line.name("the name of a parameter");
            line.accept('=');
            const MacroToken& token = line.peek();
            if (token.type == TokenType::Word && isIdentifier(token.text) && !isReservedWord(token.text))
                step.settings.push_back({std::move(name), line.name("a value")});
            else
                step.settings.push_back({std::move(name), line.literal()});
        } else if (line.peek().type == TokenType::End) {
            line.expected("')' on the same line");
        } else if (!step.settings.empty()) {
            line.expected("'name=value', since inputs come before parameters");
        } else if (line.peek().type == TokenType::Text || parseReal(line.peek().text)) {
            line.expected("the name of an input, or 'name=value'");
        } else {
            step.inputs.push_back(line.name("the name of an input"));
        }
    }

    /// The writer itself puts the blank lines after the help and before the first step.
    void dropLayoutBlanks() {
        dropLeadingBlanks(macro_.versionComments.above);
        if (!macro_.steps.empty())
            dropLeadingBlanks(macro_.steps.front().comments.above);
        if (!macro_.inputs.empty())
            dropLeadingBlanks(macro_.inputs.front().comments.above);
        else if (!macro_.parameters.empty())
            dropLeadingBlanks(macro_.parameters.front().comments.above);
        else if (macro_.steps.empty())
            dropLeadingBlanks(macro_.outputs.empty() ? macro_.closingComments : macro_.outputComments.above);
    }

    /// A bare word that names no parameter of the macro is a text.
    void resolveBareWords() {
        std::set<std::string_view> declared;
        for (const MacroParameter& parameter : macro_.parameters)
            declared.insert(parameter.name.text);
        for (MacroStep& step : macro_.steps) {
            for (MacroSetting& setting : step.settings) {
                const auto* word = std::get_if<MacroName>(&setting.value);
                if (word && !declared.contains(word->text))
                    setting.value = Argument(word->text);
            }
        }
    }

    Macro macro_;
    std::vector<std::string> waiting_;
    bool started_ = false;
    bool inHelp_ = false;
};

} // namespace

bool isReservedWord(std::string_view name) {
    return name == "true" || name == "false";
}

Macro readMacro(std::string_view bytes) {
    if (bytes.size() > maxMacroBytes)
        throw MacroError({}, "the macro is larger than the limit of " + formatBytes(maxMacroBytes) +
                                 "; split it into macros that call each other");
    return MacroReader().read(decodeText(bytes));
}

} // namespace gyxel

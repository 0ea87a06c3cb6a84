#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gyxel {

struct MacroToken {
    enum class Type {
        Word,     ///< A name, a number or a bare value such as `5-7-11`.
        Text,     ///< In quotes.
        OpenText, ///< A text whose closing quote is missing.
        Symbol,   ///< One of `= ( ) , ; ?`.
        Comment,
        End,
    };

    Type type = Type::End;
    /// Of a text, what it stands for: no quotes, no escapes.
    std::string text;
    /// In characters; the first column is 1.
    int column = 1;
    int length = 0;

    bool is(char symbol) const { return type == Type::Symbol && text.front() == symbol; }
};

/// The tokens of one line of UTF-8, the last being `End`. Never fails, so that an editor can colour half-typed text.
/// The curly quotes, dashes and blanks of word processors count as plain ones.
std::vector<MacroToken> tokensOf(std::string_view line);

} // namespace gyxel

#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gyxel::measure {

inline constexpr std::size_t maxFormulaBytes = 2000;
inline constexpr std::size_t maxFormulaNesting = 32;

struct FormulaToken {
    enum class Type {
        Number,
        Name,     ///< Of a column; without the square brackets that it may have.
        Text,     ///< Without its quotes.
        Function, ///< Its name, which includes the opening parenthesis in the formula.
        Open,
        Close,
        Comma,
        Arithmetic,
        Comparison,
        Logic, ///< `&&` or `||`, however it was written.
    };

    Type type = Type::Number;
    std::string text;
};

/// The tokens of a formula in which values and operators alternate, parentheses match, and each function is known and
/// has its number of arguments. Throws a `UsageError` of one line for anything else.
std::vector<FormulaToken> formulaTokens(std::string_view formula);

} // namespace gyxel::measure

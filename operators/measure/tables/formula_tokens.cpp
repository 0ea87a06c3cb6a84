#include "operators/measure/tables/formula_tokens.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>

namespace gyxel::measure {
namespace {

using TokenType = FormulaToken::Type;

struct FormulaFunction {
    std::string_view name;
    int arguments = 1;
    bool takesMore = false;
};

constexpr FormulaFunction formulaFunctions[]{{"abs"},      {"sqrt"},         {"exp"},          {"ln"},   {"log10"},
                                             {"log2"},     {"round"},        {"floor"},        {"ceil"}, {"sin"},
                                             {"cos"},      {"tan"},          {"asin"},         {"acos"}, {"atan"},
                                             {"atan2", 2}, {"min", 2, true}, {"max", 2, true}, {"if", 3}};

[[noreturn]] void refuseFormula(const std::string& fault, const std::string& remedy) {
    throw UsageError("the formula " + fault + "; " + remedy);
}

bool isFormulaDigit(char c) {
    return c >= '0' && c <= '9';
}

/// Bytes beyond ASCII count as letters, for names such as "Fläche".
bool isNameByte(char c) {
    return isFormulaDigit(c) || isIdentifier({&c, 1}) || static_cast<unsigned char>(c) >= 0x80;
}

std::string takeBytes(std::string_view& rest, std::size_t count) {
    std::string taken(rest.substr(0, count));
    rest.remove_prefix(taken.size());
    return taken;
}

FormulaToken takeNumber(std::string_view& rest) {
    std::size_t end = 1;
    const auto isExponentSign = [&] {
        return (rest[end] == '-' || rest[end] == '+') && (rest[end - 1] == 'e' || rest[end - 1] == 'E');
    };
    while (end < rest.size() && (isNameByte(rest[end]) || rest[end] == '.' || isExponentSign()))
        ++end;
    std::string number = takeBytes(rest, end);
    if (!parseReal(number))
        refuseFormula("holds '" + number + "', which is not a number", "write numbers like 12.5 or 1e-3, with no unit");
    return {TokenType::Number, std::move(number)};
}

FormulaToken takeEnclosed(std::string_view& rest, TokenType type, char closing) {
    const std::size_t end = rest.find(closing, 1);
    if (end == std::string_view::npos)
        refuseFormula(std::string("never closes its ") + rest.front(), std::string("add ") + closing);
    return {type, takeBytes(rest, end + 1).substr(1, end - 1)};
}

FormulaToken takeWord(std::string_view& rest) {
    std::string word = takeBytes(rest, std::ranges::find_if_not(rest, isNameByte) - rest.begin());
    const std::string lower = lowerCase(word);
    if (lower == "and" || lower == "or")
        return {TokenType::Logic, lower == "and" ? "&&" : "||"};
    if (!trim(rest).starts_with('('))
        return {TokenType::Name, std::move(word)};
    rest = trim(rest).substr(1);
    return {TokenType::Function, lower};
}

FormulaToken takeToken(std::string_view& rest) {
    using enum FormulaToken::Type;
    const char first = rest.front();
    if (isFormulaDigit(first) || first == '.')
        return takeNumber(rest);
    if (isNameByte(first))
        return takeWord(rest);
    if (first == '[')
        return takeEnclosed(rest, Name, ']');
    if (first == '"' || first == '\'')
        return takeEnclosed(rest, Text, first);
    constexpr std::pair<std::string_view, TokenType> symbols[]{
        {"<=", Comparison}, {">=", Comparison}, {"==", Comparison}, {"!=", Comparison},
        {"<", Comparison},  {">", Comparison},  {"&&", Logic},      {"||", Logic},
        {"+", Arithmetic},  {"-", Arithmetic},  {"*", Arithmetic},  {"/", Arithmetic},
        {"^", Arithmetic},  {"(", Open},        {")", Close},       {",", Comma}};
    for (const auto& [symbol, type] : symbols) {
        if (rest.starts_with(symbol))
            return {type, takeBytes(rest, symbol.size())};
    }
    if (first == '=')
        refuseFormula("holds a single =", "write == to compare");
    refuseFormula(std::string("holds '") + first + "', which has no meaning there",
                  "use + - * / ^ < <= > >= == != and or, and write an unusual column name in [ ]");
}

const FormulaFunction& functionNamed(const std::string& name) {
    std::vector<std::string> names;
    for (const FormulaFunction& function : formulaFunctions) {
        if (function.name == name)
            return function;
        names.emplace_back(function.name);
    }
    refuseFormula("calls '" + name + "', which is not a function", "choose one of " + join(names, ", "));
}

/// The whole formula, or what stands in one pair of parentheses.
struct FormulaLevel {
    const FormulaFunction* function = nullptr;
    int arguments = 1;
    bool compares = false;
};

void checkArguments(const FormulaLevel& level) {
    const FormulaFunction* function = level.function;
    if (function && level.arguments != function->arguments &&
        !(function->takesMore && level.arguments > function->arguments))
        refuseFormula("gives " + std::string(function->name) + " the wrong number of values",
                      "give " + std::to_string(function->arguments) +
                          (function->takesMore ? " or more of one row, or use summarize for a whole column" : ""));
}

/// Takes a token that follows a value.
void checkAfterValue(const FormulaToken& token, std::vector<FormulaLevel>& levels) {
    FormulaLevel& level = levels.back();
    if (token.type == TokenType::Close) {
        if (levels.size() == 1)
            refuseFormula("closes a parenthesis that is not open", "remove it");
        checkArguments(level);
        levels.pop_back();
    } else if (token.type == TokenType::Comma) {
        if (!level.function)
            refuseFormula("holds a comma outside a function", "write decimals with a point");
        level = {level.function, level.arguments + 1};
    } else if (token.type == TokenType::Comparison || token.type == TokenType::Logic) {
        // 1 < x < 5 would compare 0 or 1 with 5, and always hold.
        if (token.type == TokenType::Comparison && level.compares)
            refuseFormula("compares twice in a row", "write it as in 1 < area and area < 5");
        level.compares = token.type == TokenType::Comparison;
    } else if (token.type != TokenType::Arithmetic) {
        refuseFormula("lacks an operator before '" + token.text + "'",
                      "add one, or write a column name that has spaces in [ ]");
    }
}

} // namespace

std::vector<FormulaToken> formulaTokens(std::string_view formula) {
    using enum FormulaToken::Type;
    if (formula.size() > maxFormulaBytes)
        refuseFormula("is longer than " + std::to_string(maxFormulaBytes) + " bytes", "compute it in several steps");
    std::string line(formula);
    std::ranges::replace_if(line, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
    if (std::ranges::any_of(line, [](unsigned char c) { return c < ' ' || c == 0x7F; }))
        refuseFormula("holds a control character", "type it again");

    std::vector<FormulaToken> tokens;
    std::vector<FormulaLevel> levels(1);
    bool followsValue = false;
    bool followsSign = false;
    for (std::string_view rest = trim(line); !rest.empty(); rest = trim(rest)) {
        const FormulaToken& token = tokens.emplace_back(takeToken(rest));
        const bool isValue = token.type == Number || token.type == Name || token.type == Text;
        const bool isSign = !followsValue && token.type == Arithmetic && (token.text == "-" || token.text == "+");
        if (followsValue)
            checkAfterValue(token, levels);
        else if (token.type == Open || token.type == Function)
            levels.push_back({token.type == Function ? &functionNamed(token.text) : nullptr});
        else if (!isValue && (!isSign || followsSign))
            refuseFormula("lacks a value before '" + token.text + "'", "add a number or a column");
        if (levels.size() > maxFormulaNesting + 1)
            refuseFormula("has more than " + std::to_string(maxFormulaNesting) + " levels of parentheses",
                          "compute it in several steps");
        followsValue = isValue || token.type == Close;
        followsSign = isSign;
    }
    if (!followsValue)
        refuseFormula(tokens.empty() ? "is empty" : "ends too early", "add a number or a column");
    if (levels.size() > 1)
        refuseFormula("never closes its (", "add )");
    return tokens;
}

} // namespace gyxel::measure

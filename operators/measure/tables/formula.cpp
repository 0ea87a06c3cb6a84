#include "operators/measure/tables/formula.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "operators/measure/tables/column_access.h"
#include "operators/measure/tables/expression.h"
#include "operators/measure/tables/formula_tokens.h"

#include <cmath>
#include <functional>
#include <numbers>
#include <span>

namespace gyxel::measure {
namespace {

/// Gives a value of the formula for a row.
using Operand = std::function<double(std::size_t row)>;

/// Whether `tokens` start with a column and a text, in either order, that are compared for equality.
bool startsWithTextComparison(std::span<const FormulaToken> tokens) {
    using enum FormulaToken::Type;
    return tokens.size() >= 3 && tokens[1].type == Comparison && (tokens[1].text == "==" || tokens[1].text == "!=") &&
           ((tokens[0].type == Name && tokens[2].type == Text) || (tokens[0].type == Text && tokens[2].type == Name)) &&
           (tokens.size() == 3 || tokens[3].type != Arithmetic);
}

Operand textComparison(std::span<const FormulaToken> tokens, const Table& table) {
    const bool nameIsFirst = tokens[0].type == FormulaToken::Type::Name;
    return [column = &table.column(tokens[nameIsFirst ? 0 : 2].text), text = tokens[nameIsFirst ? 2 : 0].text,
            wantsEqual = tokens[1].text == "=="](std::size_t row) {
        return (column->text(row) == text) == wantsEqual ? 1.0 : 0.0;
    };
}

/// Numbers are variables too, since muparser would reorder constants and so change the last digits.
Operand operandOf(const FormulaToken& token, const Table& table) {
    if (token.type == FormulaToken::Type::Text)
        throw UsageError("the formula computes with the text '" + token.text +
                         "'; compare a text with a column by == or !=, and write a column's name in [ ]");
    if (token.type == FormulaToken::Type::Number)
        return [value = *parseReal(token.text)](std::size_t) { return value; };
    if (token.text == "pi" && !table.find("pi"))
        return [](std::size_t) { return std::numbers::pi; };
    return [column = &numericColumn(table, token.text)](std::size_t row) { return column->number(row); };
}

} // namespace

FormulaValues evaluateFormula(std::string_view formula, const Table& table, Progress& progress) {
    using enum FormulaToken::Type;
    const std::vector<FormulaToken> tokens = formulaTokens(formula);
    std::vector<Operand> operands;
    std::string text;
    const auto add = [&](Operand operand) {
        text += "v" + std::to_string(operands.size());
        operands.push_back(std::move(operand));
    };
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const FormulaToken& token = tokens[i];
        if (const auto rest = std::span(tokens).subspan(i);
            startsWithTextComparison(rest) && (i == 0 || tokens[i - 1].type != Arithmetic)) {
            add(textComparison(rest, table));
            i += 2;
        } else if (token.type == Number || token.type == Name || token.type == Text) {
            add(operandOf(token, table));
        } else {
            text += token.type == Function ? token.text + "(" : token.text;
        }
        text += ' ';
    }

    Expression expression(text, operands.size());
    FormulaValues result{Column::Reals(table.rowCount()), std::vector<bool>(table.rowCount())};
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        progress.check();
        for (std::size_t i = 0; i < operands.size(); ++i) {
            const double value = operands[i](row);
            expression.set(i, value);
            if (std::isnan(value))
                result.lacksCell[row] = true;
        }
        result.values[row] = expression.evaluate();
    }
    return result;
}

} // namespace gyxel::measure

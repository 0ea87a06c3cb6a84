#pragma once

#include "core/base/progress.h"
#include "core/values/table.h"

namespace gyxel::measure {

struct FormulaValues {
    /// One for each row. A comparison gives 1 or 0; with an empty cell, only != holds.
    Column::Reals values;
    /// For each row, whether a cell that the formula names is empty.
    std::vector<bool> lacksCell;
};

/// Computes `formula` on each row of `table`; docs/tables.md gives the language. No text of the user reaches muparser,
/// only the operators and functions of `formulaTokens`. Throws an `Error` of one line.
FormulaValues evaluateFormula(std::string_view formula, const Table& table, Progress& progress);

} // namespace gyxel::measure

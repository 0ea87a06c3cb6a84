#pragma once

#include "core/files/read_diagnostics.h"
#include "core/values/table.h"

#include <span>

// The steps of `fromCsv` that follow the splitting of the text.

namespace gyxel {

struct CsvCell {
    std::string text;
    bool quoted = false;
};

struct CsvRow {
    std::vector<CsvCell> cells;
    std::size_t line = 0;
};

// In both functions the first row is the header, and every row has at least `width` cells.

/// Removes the last rows if they are named Total, Mean, SD or the like, and their numbers are that of the rows above.
void dropTotalRows(std::vector<CsvRow>& rows, std::size_t width, ReadDiagnostics& diagnostics);

/// Gives each column its type. Where 1.234 could mean two numbers, the other cells of the file decide.
std::vector<Column> typedColumns(std::span<const CsvRow> rows, std::size_t width, char separator,
                                 ReadDiagnostics& diagnostics);

} // namespace gyxel

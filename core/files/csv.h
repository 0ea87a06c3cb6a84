#pragma once

#include "core/files/read_diagnostics.h"
#include "core/values/table.h"

#include <iosfwd>
#include <string>

namespace gyxel {

/// The table as in RFC 4180, in UTF-8 with no byte-order mark. Text that starts like a formula is kept as text.
std::string toCsv(const Table& table);
/// The same for a file. It starts with a byte-order mark if any text is not ASCII, or spreadsheets would garble µm.
void writeCsv(const Table& table, std::ostream& file);

/// Whether a spreadsheet would take `text` for a formula. Such a text is written after an apostrophe. Leading
/// apostrophes are ignored here, so that the reader can tell the added one from those that the user typed.
bool startsLikeFormula(std::string_view text);

/// A table with a header line, in any encoding that `decodeText` knows, separated by commas, semicolons, tabs or bars.
/// A column is numeric if all its cells are; an empty cell is NaN. Throws an `Error` that names the line.
Table fromCsv(std::string_view bytes, ReadDiagnostics& diagnostics);

} // namespace gyxel

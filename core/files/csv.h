#pragma once

#include "core/values/table.h"

#include <string>

namespace gyxel {

/// The table after RFC 4180, in UTF-8 with no byte-order mark. Text that starts like a formula is kept as text.
std::string toCsv(const Table& table);
/// `csv` as a file should hold it: behind a byte-order mark if it goes beyond ASCII, or spreadsheets garble µm.
std::string markedForSpreadsheets(std::string csv);

/// Whether a spreadsheet would compute `text`, which is then written behind an apostrophe. Apostrophes that it starts
/// with do not count, so that the reader can tell ours from the user's.
bool startsLikeFormula(std::string_view text);

/// A table with a header line, in any encoding that `decodeText` knows, parted by commas, semicolons, tabs or bars.
/// A column is numeric if all its cells are; an empty cell is NaN. Throws an `Error` that names the line.
Table fromCsv(std::string_view bytes, std::vector<std::string>& notices);

} // namespace gyxel

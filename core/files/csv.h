#pragma once

#include "core/values/table.h"

#include <string>

namespace gyxel {

/// The table after RFC 4180, in UTF-8 with no byte-order mark. Text that starts like a formula is kept as text.
std::string toCsv(const Table& table);
/// `csv` as a file should hold it: behind a byte-order mark if it goes beyond ASCII, or spreadsheets garble µm.
std::string markedForSpreadsheets(std::string csv);

} // namespace gyxel

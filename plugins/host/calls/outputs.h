#pragma once

#include "core/operator/call.h"

namespace gyxel {

/// Converts a plugin's result to the kind that its output `port` declares. Throws an `Error` if that is not possible.
Value asDeclared(const Value& value, const Port& port);
/// Makes a table of a plugin's columns. Throws an `Error` on unequal lengths, or names that are empty or repeated.
Table checkedTable(std::vector<Column> columns);
/// Fills in the depth and the interval that `own` lacks. The depth is taken only if both have the same unit.
Calibration withSpacingOf(Calibration own, const Calibration& inherited);

/// These pass a plugin's sentence on to its call. Of each grade, only the first 20 that differ are kept.
void passNote(Call& call, std::string_view sentence);
void passWarning(Call& call, std::string_view sentence);

} // namespace gyxel

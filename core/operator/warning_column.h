#pragma once

#include "core/operator/diagnostics.h"
#include "core/values/table.h"

namespace gyxel {

/// Adds to each cell of the table's column of warnings, if it has one, those that concern the page of its row.
Table withWarnings(const Table& table, const std::vector<Warning>& warnings);

} // namespace gyxel

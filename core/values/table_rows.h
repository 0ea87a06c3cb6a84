#pragma once

#include "core/values/table.h"

namespace gyxel {

/// Stands for a row that a table lacks.
inline constexpr auto noRow = static_cast<std::size_t>(-1);

/// The cells of `rows`, in that order. `noRow` gives an empty cell.
Column pickCells(const Column& column, const std::vector<std::size_t>& rows);
Table pickRows(const Table& table, const std::vector<std::size_t>& rows);

} // namespace gyxel

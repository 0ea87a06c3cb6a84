#pragma once

#include "core/values/image.h"
#include "core/values/table.h"

#include <functional>
#include <numeric>
#include <type_traits>

namespace gyxel {

/// A column with a cell for each of `rows`. `cell` is a member pointer or a function, and sets the type of the column.
template <class Row, class Cell>
Column columnOf(std::string name, const std::vector<Row>& rows, Cell cell, std::string unit = {},
                ColumnRole role = ColumnRole::None) {
    using Given = std::remove_cvref_t<std::invoke_result_t<Cell, const Row&>>;
    using Numbers = std::conditional_t<std::is_integral_v<Given>, Column::Integers, Column::Reals>;
    std::conditional_t<std::is_arithmetic_v<Given>, Numbers, Column::Texts> cells;
    cells.reserve(rows.size());
    for (const Row& row : rows)
        cells.emplace_back(std::invoke(cell, row));
    return {std::move(name), std::move(cells), role, std::move(unit)};
}

/// A column that numbers the rows from 1.
inline Column countingColumn(std::string name, std::size_t rows, ColumnRole role = ColumnRole::Index) {
    Column::Integers numbers(rows);
    std::iota(numbers.begin(), numbers.end(), 1);
    return {std::move(name), std::move(numbers), role};
}

inline Column unitColumn(const Calibration& calibration, std::size_t rows) {
    return {"unit", Column::Texts(rows, calibration.unit)};
}

} // namespace gyxel

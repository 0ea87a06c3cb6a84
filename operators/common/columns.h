#pragma once

#include "core/values/image.h"
#include "core/values/table.h"

#include <functional>
#include <numeric>
#include <type_traits>

namespace gyxel {

/// The column of what `cell`, a member pointer or a function, gives for each of `rows`. Its type follows the cell's.
template <class Row, class Cell>
Column columnOf(std::string name, const std::vector<Row>& rows, Cell cell) {
    using Given = std::remove_cvref_t<std::invoke_result_t<Cell, const Row&>>;
    using Numbers = std::conditional_t<std::is_integral_v<Given>, Column::Integers, Column::Reals>;
    std::conditional_t<std::is_arithmetic_v<Given>, Numbers, Column::Texts> cells;
    cells.reserve(rows.size());
    for (const Row& row : rows)
        cells.emplace_back(std::invoke(cell, row));
    return {std::move(name), std::move(cells)};
}

/// 1, 2, 3…
inline Column countingColumn(std::string name, std::size_t rows) {
    Column::Integers numbers(rows);
    std::iota(numbers.begin(), numbers.end(), 1);
    return {std::move(name), std::move(numbers)};
}

inline Column unitColumn(const Calibration& calibration, std::size_t rows) {
    return {"unit", Column::Texts(rows, calibration.unit)};
}

} // namespace gyxel

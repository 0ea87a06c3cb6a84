#include "core/values/table_rows.h"

#include <algorithm>
#include <cmath>

namespace gyxel {

Column pickCells(const Column& column, const std::vector<std::size_t>& rows) {
    const auto picked = [&](const auto& cellOf) {
        std::vector<decltype(cellOf(0))> cells(rows.size());
        std::ranges::transform(rows, cells.begin(), cellOf);
        return Column{column.name, std::move(cells), column.role, column.unit};
    };
    const auto* integers = std::get_if<Column::Integers>(&column.cells);
    if (integers && std::ranges::count(rows, noRow) == 0)
        return picked([&](std::size_t row) { return (*integers)[row]; });
    if (column.isNumeric())
        return picked([&](std::size_t row) -> double { return row == noRow ? NAN : column.number(row); });
    return picked([&](std::size_t row) { return row == noRow ? std::string() : column.text(row); });
}

Table pickRows(const Table& table, const std::vector<std::size_t>& rows) {
    std::vector<Column> columns;
    for (const Column& column : table.columns())
        columns.push_back(pickCells(column, rows));
    return Table(std::move(columns), table.plot());
}

} // namespace gyxel

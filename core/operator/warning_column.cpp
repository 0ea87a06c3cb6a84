#include "core/operator/warning_column.h"

#include <algorithm>

namespace gyxel {

Table withWarnings(const Table& table, const std::vector<Warning>& warnings) {
    std::vector<Column> columns = table.columns();
    const auto column = std::ranges::find(columns, ColumnRole::Warnings, &Column::role);
    if (column == columns.end() || column->isNumeric())
        return table;
    const Column* pages = table.find(ColumnRole::Page);
    auto& cells = std::get<Column::Texts>(column->cells);
    for (std::size_t row = 0; row < cells.size(); ++row) {
        for (const Warning& warning : warnings) {
            const bool concerns = !pages || warning.concerns(static_cast<int>(pages->number(row)) - 1);
            if (concerns && cells[row].find(warning.text) == std::string::npos)
                cells[row] += (cells[row].empty() ? "" : " ") + warning.text;
        }
    }
    return Table(std::move(columns), table.plot());
}

} // namespace gyxel

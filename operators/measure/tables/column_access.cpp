#include "operators/measure/tables/column_access.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/files/csv_numbers.h"
#include "operators/common/columns.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace gyxel::measure {

std::vector<std::string> listedNames(const std::string& list) {
    std::vector<std::string> names = trim(list).empty() ? std::vector<std::string>() : splitText(list, ',');
    for (std::string& name : names)
        name = std::string(trim(name));
    return names;
}

std::vector<std::pair<std::string, std::string>> namePairs(const std::string& list) {
    std::vector<std::pair<std::string, std::string>> pairs;
    for (const std::string_view entry : listedNames(list)) {
        const std::size_t equals = entry.find('=');
        pairs.emplace_back(trim(entry.substr(0, equals)),
                           equals == std::string_view::npos ? entry : trim(entry.substr(equals + 1)));
    }
    return pairs;
}

const Column* objectKey(const Table& table) {
    for (const Column* key :
         {table.find(ColumnRole::ObjectKey), table.find("label"), table.find("pore"), table.find("fibre")}) {
        if (key && key->isNumeric())
            return key;
    }
    return nullptr;
}

bool holdsOrientations(const Column& column) {
    return column.role == ColumnRole::Angle || lowerCase(column.name) == "orientation" || column.name == "azimuth";
}

const Column& numericColumn(const Table& table, const std::string& name) {
    const Column& column = table.column(name);
    if (column.isNumeric() || column.size() == 0)
        return column;
    const auto& cells = std::get<Column::Texts>(column.cells);
    const auto isNumber = [](const std::string& cell) {
        return csvNumber(cell, DecimalMark::Point) || csvNumber(cell, DecimalMark::Comma);
    };
    const auto odd = std::ranges::find_if_not(cells, isNumber);
    const auto row = odd == cells.end() ? 0 : odd - cells.begin();
    std::string cell = cells[row];
    std::ranges::replace_if(cell, [](char c) { return c == '\n' || c == '\r'; }, ' ');
    throw Error("column '" + name + "' holds text: row " + std::to_string(row + 1) + " has '" + cell +
                "'; correct or empty that cell, or choose a column of numbers");
}

bool holdsMeasures(const Table& table, const Column& column) {
    using enum ColumnRole;
    const auto isAmong = [](const auto& value, const auto& list) { return std::ranges::count(list, value) > 0; };
    // A CSV file does not keep roles, so the names that Gyxel gives to such columns count too.
    return column.isNumeric() && !isAmong(column.role, std::array{ObjectKey, BranchKey, Index, Page, Axis}) &&
           !isAmong(lowerCase(column.name),
                    std::array{"page", "label", "fibre", "branch", "neck", "pore", "throat", "parent"}) &&
           !(table.find("page") && isAmong(column.name, std::array{"channel", "slice", "frame"}));
}

const Column& defaultMeasure(const Table& table) {
    if (const Column* size = table.find(table.find("area") ? "area" : "width"))
        return numericColumn(table, size->name);
    if (table.find("surface_area") && table.find("volume"))
        return numericColumn(table, "volume");
    for (const Column& column : table.columns()) {
        if (holdsMeasures(table, column))
            return column;
    }
    throw Error("the table has no column of measures; name a column");
}

} // namespace gyxel::measure

#include "core/files/table_json.h"

#include "core/files/bytes/byte_view.h"

#include <nlohmann/json.hpp>

#include <array>

namespace gyxel {

NLOHMANN_JSON_SERIALIZE_ENUM(Plot::Style, {{Plot::Style::Line, "line"},
                                           {Plot::Style::Bars, "bars"},
                                           {Plot::Style::Scatter, "scatter"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Plot, style, x, y)

namespace {

/// The key of a column's cells, for each alternative of `Column::cells`.
constexpr std::array cellKeys{"integers", "reals", "texts"};

Column columnFromJson(const nlohmann::json& json) {
    Column column{json.at("name").get<std::string>()};
    column.role = parseColumnRole(json.value("role", "")).value_or(ColumnRole::None);
    column.unit = json.value("unit", "");
    if (json.contains("reals"))
        column.cells = Column::Reals();
    else if (json.contains("texts"))
        column.cells = Column::Texts();
    std::visit([&](auto& cells) { json.at(cellKeys.at(column.cells.index())).get_to(cells); }, column.cells);
    return column;
}

} // namespace

nlohmann::json tableToJson(const Table& table) {
    nlohmann::json json{{"columns", nlohmann::json::array()}};
    for (const Column& column : table.columns()) {
        nlohmann::json item{{"name", column.name}, {"role", name(column.role)}, {"unit", column.unit}};
        std::visit([&](const auto& cells) { item[cellKeys.at(column.cells.index())] = cells; }, column.cells);
        json["columns"].push_back(std::move(item));
    }
    if (table.plot())
        json["plot"] = *table.plot();
    return json;
}

Table tableFromJson(const nlohmann::json& json) {
    try {
        std::vector<Column> columns;
        for (const nlohmann::json& item : json.at("columns")) {
            columns.push_back(columnFromJson(item));
            if (columns.back().size() != columns.front().size())
                refuseDamaged("the columns of a table differ in length");
        }
        return Table(std::move(columns),
                     json.contains("plot") ? std::optional(json["plot"].get<Plot>()) : std::nullopt);
    } catch (const nlohmann::json::exception&) {
        refuseDamaged("a part of a table is missing or has the wrong type");
    }
}

} // namespace gyxel

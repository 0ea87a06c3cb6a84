#include "core/base/text.h"
#include "core/operator/declare.h"
#include "operators/common/lasso.h"
#include "operators/measure/family.h"
#include "operators/measure/tables/column_access.h"
#include "operators/measure/tables/formula.h"
#include "operators/measure/tables/joining.h"

#include <algorithm>
#include <cmath>

namespace gyxel::measure {
namespace {

std::vector<Value> runSelectRows(Call& call) {
    if (trim(call.text("where")).empty())
        return results(call.table());
    const auto [values, lacksCell] = evaluateFormula(call.text("where"), call.table(), call.progress());
    std::vector<std::size_t> kept;
    for (std::size_t row = 0; row < values.size(); ++row) {
        if (values[row] != 0 && !std::isnan(values[row]))
            kept.push_back(row);
    }
    if (std::ranges::count(lacksCell, true) > 0)
        call.note("Some cells that the condition uses are empty. An empty cell is not less than, equal to or greater "
                  "than any number.");
    return results(pickRows(call.table(), kept));
}

constexpr Choice<bool> lassoSides[]{{"inside", true}, {"outside", false}};

std::vector<Value> runLassoRows(Call& call) {
    const Table& table = call.table();
    if (trim(call.text("outline")).empty())
        return results(table);
    const Lasso lasso(call.text("outline"));
    const Column& xs = numericColumn(table, call.text("x"));
    const Column& ys = numericColumn(table, call.text("y"));
    const bool keepsInside = call.choice("keep", lassoSides);
    std::vector<std::size_t> kept;
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        if (lasso.contains(xs.number(row), ys.number(row)) == keepsInside)
            kept.push_back(row);
    }
    return results(pickRows(table, kept));
}

void appendColumn(std::vector<Column>& columns, Column column) {
    if (column.name.empty())
        throw UsageError("the new column has no name; give one");
    if (std::ranges::count(columns, column.name, &Column::name) > 0)
        throw Error("the table already has a column '" + column.name + "'; choose another name");
    columns.push_back(std::move(column));
}

std::vector<Value> runAddColumn(Call& call) {
    auto [values, lacksCell] = evaluateFormula(call.text("formula"), call.table(), call.progress());
    const std::string name(trim(call.text("name")));
    bool isUndefined = false;
    for (std::size_t row = 0; row < values.size(); ++row) {
        isUndefined = isUndefined || (!lacksCell[row] && !std::isfinite(values[row]));
        if (lacksCell[row] || !std::isfinite(values[row]))
            values[row] = NAN;
    }
    if (isUndefined)
        call.note("'" + name + "' is empty in rows where the formula has no value, as in a division by 0.");
    std::vector<Column> columns = call.table().columns();
    appendColumn(columns, {name, std::move(values)});
    return results(Table(std::move(columns), call.table().plot()));
}

std::vector<Value> runSelectColumns(Call& call) {
    const Table& table = call.table();
    auto wanted = namePairs(call.text("columns"));
    if (wanted.empty())
        return results(table);
    for (auto& [name, source] : wanted) {
        if (!source.ends_with('?') || table.find(source))
            continue;
        const bool isRenamed = name != source;
        source.pop_back();
        name = !table.find(source) ? "?" : isRenamed ? name : source;
    }
    std::erase_if(wanted, [&](const auto& pair) { return pair.first == "?" && !table.find(pair.second); });
    std::vector<Column> columns;
    const auto keep = [&](const char* name) {
        const Column* column = table.find(name);
        const auto names = [&](const auto& pair) { return pair.first == name || table.find(pair.second) == column; };
        if (column && std::ranges::none_of(wanted, names))
            columns.push_back(*column);
    };
    for (const char* name : {"file", "series", "page"})
        keep(name);
    for (const auto& [name, source] : wanted) {
        Column column = table.column(source);
        column.name = name;
        appendColumn(columns, std::move(column));
    }
    for (const char* name : {"channel", "slice", "frame"})
        keep(name);
    return results(Table(std::move(columns)));
}

std::vector<Value> runJoinTables(Call& call) {
    if (call.text("suffix").empty())
        throw UsageError("suffix is empty, so two columns could have one name; give one, such as _2");
    const std::vector<JoinKey> keys = joinKeys(call.table(0), call.table(1), call.text("on"));
    JoinedTables joined = joinTables(call.table(0), call.table(1), keys, call.text("suffix"));
    if (joined.rowsWithoutMatch > 0)
        call.note("Some rows of the first table have no match in the second, so their new cells are empty.");
    if (joined.multipliesRows)
        call.warn("Several rows of both tables have the same key, so each was combined with each. Name more columns "
                  "with on, or run select_rows first.");
    if (joined.mixesUnits)
        call.warn("The two tables are in different units. Give their images the same calibration.");
    return results(std::move(joined.table));
}

} // namespace

void declareTables(Registry& registry) {
    using parameters::text;
    const std::string language = " A formula holds numbers, names of columns, + - * / ^, comparisons, and, or, and "
                                 "functions such as sqrt, abs, ln, min, max and if.";
    registry.add({
        .id = "select_rows",
        .help = "Keeps the rows of a table in which a condition holds." + language,
        .aliases = {"Filter Table", "Filter Rows", "Query"},
        .inputs = {ports::table("table")},
        .parameters = {text("where", "").about("Such as: area > 50 and file == 'A1.tif'. If empty: all rows.")},
        .outputs = {ports::table("selected").rowsOf("table")},
        .run = runSelectRows,
    });
    registry.add({
        .id = "lasso_rows",
        .help = "Keeps the rows of a table that lie inside an outline, on a scatter plot of two columns. A row with an "
                "empty cell lies outside. In the workbench, draw the outline on the plot.",
        .aliases = {"Gate", "Lasso", "Polygon Gate"},
        .inputs = {ports::table("table")},
        .parameters = {text("x", "area").about("The horizontal column."),
                       text("y", "circularity").about("The vertical column."),
                       text("outline", "")
                           .about("Corners such as 0 0, 10 0, 10 2.5, in the units of the columns. If "
                                  "empty: all rows."),
                       parameters::choice("keep", lassoSides).about("Which rows stay.")},
        .outputs = {ports::table("selected").rowsOf("table")},
        .run = runLassoRows,
    });
    registry.add({
        .id = "add_column",
        .help = "Adds a column that a formula computes from the other cells of each row." + language,
        .aliases = {"Apply Macro to Table", "Calculate Math", "Formula"},
        .inputs = {ports::table("table")},
        .parameters = {text("name", "result").about("The name of the new column."),
                       text("formula", "1").about("Such as: major_axis / minor_axis.")},
        .outputs = {ports::table("extended").rowsOf("table")},
        .run = runAddColumn,
    });
    registry.add({
        .id = "select_columns",
        .help = "Keeps some columns of a table, in the given order, and can rename them. The columns that tell the "
                "file and the page of a row always stay.",
        .aliases = {"Set Measurements", "Rename Column", "Delete Column"},
        .inputs = {ports::table("table")},
        .parameters = {text("columns", "")
                           .about("Names, separated by commas; new=old renames a column, and z? keeps z if it is "
                                  "there. If empty: all columns.")},
        .outputs = {ports::table("selected").rowsOf("table")},
        .run = runSelectColumns,
    });
    registry.add({
        .id = "join_tables",
        .help = "Adds the columns of table b to the rows of table a that describe the same object. Every row of a "
                "stays; its new cells are empty if b has no match. Rows match only within one file and page.",
        .aliases = {"Merge Tables", "Combine Results", "Lookup"},
        .inputs = {ports::table("a"), ports::table("b")},
        .parameters = {text("on", "").about("The columns that must agree, separated by commas; parent=label pairs a "
                                            "column of a with one of b. If empty: the label."),
                       text("suffix", "_2").about("Added to the name of a column of b that a has too.")},
        .outputs = {ports::table("joined").rowsOf("a")},
        .run = runJoinTables,
    });
}

} // namespace gyxel::measure

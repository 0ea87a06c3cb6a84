#include "plugins/host/runner/call.h"

#include <algorithm>

using namespace gyxel;
using namespace gyxel::runner;

namespace {

const Column* findColumn(const GyxelTable* table, const char* name) {
    const auto& columns = required(table).columns;
    const auto found = std::ranges::find(columns, textOf(name), &Column::name);
    return found == columns.end() ? nullptr : &*found;
}

[[noreturn]] void refuseCellType(const char* name) {
    fail("it uses the column '" + std::string(name) + "' as another type than it holds; keep a column to one type");
}

template <class Cells>
Cells& columnToWrite(GyxelTable* table, const char* name) {
    if (required(table).handle != wire::noHandle)
        fail("it changes an input or another operator's result; fill a new table instead");
    auto found = std::ranges::find(table->columns, textOf(name), &Column::name);
    if (found == table->columns.end())
        found = table->columns.insert(found, Column{name, Cells()});
    auto* cells = std::get_if<Cells>(&found->cells);
    if (!cells)
        refuseCellType(name);
    return *cells;
}

template <class Cells>
const Cells::value_type& cellAt(const GyxelTable* table, const char* name, std::int64_t row) {
    const Column* column = findColumn(table, name);
    if (!column)
        fail("the table has no column '" + std::string(name) + "'; give it a table with that column");
    const auto* cells = std::get_if<Cells>(&column->cells);
    if (!cells)
        refuseCellType(name);
    if (row < 0 || row >= std::ssize(*cells))
        fail("it reads row " + std::to_string(row) + " of " + std::to_string(cells->size()) + "; count rows from 0");
    return (*cells)[row];
}

} // namespace

const GyxelTable& gyxel::runner::required(const GyxelTable* table) {
    if (!table)
        fail("it uses a table that was left out; test optional inputs for NULL");
    return *table;
}

wire::Handle gyxel::runner::handleOf(const GyxelTable& table) {
    if (table.handle != wire::noHandle)
        return table.handle;
    return std::get<wire::Reference>(roundTrip(wire::TableData{table.columns})).handle;
}

GyxelTable* gyxel_new_table(GyxelCall* call) {
    return &call->newTables.emplace_back();
}

void gyxel_add_column(GyxelTable* table, const char* column, int32_t type) {
    if (type == GYXEL_INTEGERS)
        columnToWrite<Column::Integers>(table, column);
    else if (type == GYXEL_REALS)
        columnToWrite<Column::Reals>(table, column);
    else if (type == GYXEL_TEXTS)
        columnToWrite<Column::Texts>(table, column);
    else
        fail("it asks for an unknown type of column; use GYXEL_INTEGERS, GYXEL_REALS or GYXEL_TEXTS");
}

void gyxel_append_integer(GyxelTable* table, const char* column, int64_t value) {
    columnToWrite<Column::Integers>(table, column).push_back(value);
}

void gyxel_append_real(GyxelTable* table, const char* column, double value) {
    columnToWrite<Column::Reals>(table, column).push_back(value);
}

void gyxel_append_text(GyxelTable* table, const char* column, const char* value) {
    columnToWrite<Column::Texts>(table, column).emplace_back(textOf(value));
}

int64_t gyxel_row_count(const GyxelTable* table) {
    const auto& columns = required(table).columns;
    return columns.empty() ? 0 : std::visit([](const auto& cells) { return std::ssize(cells); }, columns[0].cells);
}

int32_t gyxel_column_count(const GyxelTable* table) {
    return static_cast<std::int32_t>(required(table).columns.size());
}

const char* gyxel_column_name(const GyxelTable* table, int32_t index) {
    if (index < 0 || index >= gyxel_column_count(table))
        fail("it reads column " + std::to_string(index) + " of " + std::to_string(table->columns.size()) +
             "; count columns from 0");
    return table->columns[index].name.c_str();
}

int32_t gyxel_column_type(const GyxelTable* table, const char* column) {
    const Column* found = findColumn(table, column);
    return found ? static_cast<std::int32_t>(found->cells.index()) : -1;
}

int64_t gyxel_cell_integer(const GyxelTable* table, const char* column, int64_t row) {
    return cellAt<Column::Integers>(table, column, row);
}

double gyxel_cell_real(const GyxelTable* table, const char* column, int64_t row) {
    if (gyxel_column_type(table, column) == GYXEL_INTEGERS)
        return static_cast<double>(gyxel_cell_integer(table, column, row));
    return cellAt<Column::Reals>(table, column, row);
}

const char* gyxel_cell_text(const GyxelTable* table, const char* column, int64_t row) {
    return cellAt<Column::Texts>(table, column, row).c_str();
}

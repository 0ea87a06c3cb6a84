#include "core/values/table.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace gyxel {
namespace {

constexpr std::array<std::string_view, 17> roleNames{
    "none",    "object_key", "branch_key", "index",    "page",    "axis",  "x",        "y", "start_x",
    "start_y", "end_x",      "end_y",      "accepted", "caption", "angle", "warnings", "z"};
static_assert(roleNames.size() == static_cast<std::size_t>(ColumnRole::Z) + 1);

} // namespace

std::string_view name(ColumnRole role) {
    return roleNames.at(static_cast<std::size_t>(role));
}

std::optional<ColumnRole> parseColumnRole(std::string_view text) {
    const auto found = std::ranges::find(roleNames, text);
    return found == roleNames.end() ? std::nullopt : std::optional(static_cast<ColumnRole>(found - roleNames.begin()));
}

std::size_t Column::size() const {
    return std::visit([](const auto& values) { return values.size(); }, cells);
}

double Column::number(std::size_t row) const {
    if (const auto* integers = std::get_if<Integers>(&cells))
        return static_cast<double>(integers->at(row));
    if (const auto* reals = std::get_if<Reals>(&cells))
        return reals->at(row);
    return std::numeric_limits<double>::quiet_NaN();
}

std::string Column::text(std::size_t row) const {
    if (const auto* integers = std::get_if<Integers>(&cells))
        return std::to_string(integers->at(row));
    if (const auto* reals = std::get_if<Reals>(&cells))
        return std::isnan(reals->at(row)) ? "" : formatNumber(reals->at(row));
    return std::get<Texts>(cells).at(row);
}

bool Column::operator==(const Column& other) const {
    const auto* mine = std::get_if<Reals>(&cells);
    const auto* theirs = std::get_if<Reals>(&other.cells);
    const auto same = [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); };
    return name == other.name && (mine && theirs ? std::ranges::equal(*mine, *theirs, same) : cells == other.cells);
}

Table::Table(std::vector<Column> columns, std::optional<Plot> plot)
    : columns_(std::move(columns)), plot_(std::move(plot)) {
    for (const Column& each : columns_) {
        if (each.size() != rowCount())
            throw std::logic_error("column '" + each.name + "' differs in length from the first");
    }
}

const Column* Table::find(std::string_view name) const {
    if (const auto found = std::ranges::find(columns_, name, &Column::name); found != columns_.end())
        return &*found;
    // Other programs write AREA or Area. Such a name serves where it leaves no doubt.
    const auto isAlike = [wanted = lowerCase(name)](const Column& each) { return lowerCase(each.name) == wanted; };
    return std::ranges::count_if(columns_, isAlike) == 1 ? &*std::ranges::find_if(columns_, isAlike) : nullptr;
}

const Column* Table::find(ColumnRole role) const {
    const auto found = std::ranges::find(columns_, role, &Column::role);
    return found == columns_.end() ? nullptr : &*found;
}

const Column& Table::column(std::string_view name) const {
    if (const Column* found = find(name))
        return *found;
    std::vector<std::string> names(columns_.size());
    std::ranges::transform(columns_, names.begin(), &Column::name);
    throw Error("the table has no column '" + std::string(name) + "'; choose one of " + join(names, ", "));
}

Table Table::withLeadingColumn(Column column) const {
    std::vector<Column> all{std::move(column)};
    all.insert(all.end(), columns_.begin(), columns_.end());
    return Table(std::move(all), plot_);
}

void Table::append(const Table& rows) {
    if (columns_.empty()) {
        *this = rows;
        return;
    }
    const auto alike = [](const Column& a, const Column& b) {
        return a.name == b.name && a.cells.index() == b.cells.index();
    };
    if (!std::ranges::equal(columns_, rows.columns_, alike))
        throw Error("these tables have different columns and cannot be joined; process their images apart");
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        const auto extend = [&]<class Cells>(Cells& cells) {
            const auto& more = std::get<Cells>(rows.columns_[i].cells);
            cells.insert(cells.end(), more.begin(), more.end());
        };
        std::visit(extend, columns_[i].cells);
    }
}

} // namespace gyxel

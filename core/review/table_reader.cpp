#include "core/review/table_reader.h"

#include "core/base/text.h"
#include "core/batch/records/merged_table.h"
#include "core/files/csv.h"
#include "core/summary/column_numbers.h"

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

std::string textOfCell(std::string_view cell) {
    const bool isQuoted = cell.size() > 1 && cell.starts_with('"');
    std::string text;
    for (std::size_t i = isQuoted ? 1 : 0; i < cell.size() - (isQuoted ? 1 : 0);
         i += isQuoted && cell[i] == '"' ? 2 : 1)
        text += cell[i];
    return text.starts_with('\'') && startsLikeFormula(text) ? text.substr(1) : text;
}

std::optional<double> numberOfCell(const std::string& cell) {
    if (cell.empty())
        return NAN;
    return cell == "inf" ? HUGE_VAL : cell == "-inf" ? -HUGE_VAL : parseReal(cell);
}

Column columnOf(const std::string& name, const std::vector<std::vector<std::string>>& rows, std::size_t index) {
    Column::Reals numbers;
    for (const auto& row : rows) {
        const auto number = numberOfCell(row[index]);
        if (!number)
            break;
        numbers.push_back(*number);
    }
    if (numbers.size() == rows.size())
        return {name, std::move(numbers)};
    Column::Texts texts(rows.size());
    std::ranges::transform(rows, texts.begin(), [&](const auto& row) { return textOfCell(row[index]); });
    return {name, std::move(texts)};
}

/// A merged table puts every file at position 1 of the axes that only other files have.
bool isUnusedAxis(const Column& column) {
    const auto* cells = std::get_if<Column::Reals>(&column.cells);
    return cells && namesPage(column) && std::ranges::all_of(*cells, [](double position) { return position == 1; });
}

} // namespace

MergedTableReader::MergedTableReader(const std::filesystem::path& path, const BatchManifest& manifest)
    : file_(mapFile(path)), rest_(file_.bytes) {
    rest_.remove_prefix(rest_.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    for (const std::string& cell : takeCsvRow(rest_))
        names_.push_back(textOfCell(cell));
    if (names_.front() != "file")
        throw Error(path.string() + ": its first column is not 'file'");
    const std::size_t keys = std::min(manifest.sweeps.size() + 1, names_.size());
    for (std::size_t column = 1; column < keys; ++column) {
        const std::string& name = names_[column];
        sweepColumns_[manifest.sweeps.contains(name) ? name : name.substr(name.find('_') + 1)] = column;
    }
    advance();
}

void MergedTableReader::advance() {
    row_ = rest_.empty() ? std::vector<std::string>() : takeCsvRow(rest_);
    if (!row_.empty() && row_.size() != names_.size())
        throw Error(file_.path.string() + ": a row has another number of cells than the header");
}

bool MergedTableReader::rowBelongsTo(const ManifestEntry& entry) const {
    const auto matches = [&](const auto& swept) {
        const auto column = sweepColumns_.find(swept.first);
        return column != sweepColumns_.end() && textOfCell(row_[column->second]) == toText(swept.second);
    };
    const std::string file = textOfCell(row_.front());
    return (isGarbled(entry.name) ? asciiPartOf(file) == asciiPartOf(entry.name) : file == entry.name) &&
           std::ranges::all_of(entry.sweep, matches);
}

Table MergedTableReader::rowsOf(const ManifestEntry& entry) {
    std::vector<std::vector<std::string>> rows;
    for (; !row_.empty() && rowBelongsTo(entry) && (rows.empty() || rows[0][0] == row_[0]); advance())
        rows.push_back(std::move(row_));
    std::vector<Column> columns;
    for (std::size_t index = sweepColumns_.size() + 1; index < names_.size(); ++index) {
        if (Column column = columnOf(names_[index], rows, index); !isUnusedAxis(column))
            columns.push_back(std::move(column));
    }
    return Table(std::move(columns));
}

} // namespace gyxel

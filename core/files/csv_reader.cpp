#include "core/files/csv.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/files/bytes/noted_text.h"
#include "core/files/csv_cells.h"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

namespace gyxel {
namespace {

/// How many of the first lines agree on their number of `separator` outside quotes; then how often it occurs at all,
/// where a comma counts for half because it may be a decimal one.
std::pair<int, int> evidenceFor(char separator, std::string_view text) {
    std::map<int, int> linesByCount;
    int agreeing = 0;
    int total = 0;
    int count = 0;
    bool quoted = false;
    for (const char letter : std::string(text.substr(0, 1 << 16)) + '\n') {
        quoted = quoted != (letter == '"');
        count += !quoted && letter == separator ? 1 : 0;
        if (!quoted && letter == '\n' && count > 0) {
            agreeing = std::max(agreeing, ++linesByCount[count]);
            total += std::exchange(count, 0);
        }
    }
    return {agreeing, separator == ',' ? total : 2 * total};
}

char findSeparator(std::string_view text) {
    return std::ranges::max({',', ';', '\t', '|'}, {}, [&](char separator) { return evidenceFor(separator, text); });
}

/// Takes one cell off the front of `text`, up to its separator or line end.
CsvCell takeCell(std::string_view& text, char separator, std::size_t& line) {
    CsvCell cell;
    if (const std::size_t start = text.find_first_not_of(' '); start != std::string_view::npos && text[start] == '"') {
        cell.quoted = true;
        text.remove_prefix(start);
        while (text.starts_with('"')) {
            const std::size_t end = text.find('"', 1);
            if (end == std::string_view::npos)
                throw Error("line " + std::to_string(line) +
                            ": a quote is never closed; close it, or export the table again");
            const bool doubled = text.substr(end + 1).starts_with('"');
            cell.text += text.substr(1, doubled ? end : end - 1);
            text.remove_prefix(end + 1);
        }
        line += std::ranges::count(cell.text, '\n');
    }
    const std::string_view bare = text.substr(0, text.find_first_of(std::string{separator, '\n'}));
    cell.text += trim(bare);
    text.remove_prefix(bare.size());
    return cell;
}

/// Leaves out blank rows.
std::vector<CsvRow> splitRows(std::string_view text, char separator) {
    std::vector<CsvRow> rows;
    for (std::size_t line = 1; !text.empty(); ++line) {
        CsvRow row{{takeCell(text, separator, line)}, line};
        while (text.starts_with(separator)) {
            text.remove_prefix(1);
            row.cells.push_back(takeCell(text, separator, line));
        }
        text.remove_prefix(text.empty() ? 0 : 1);
        const auto filled = [&](const CsvCell& cell) {
            return !cell.text.empty() || (cell.quoted && &cell == &row.cells[0]);
        };
        if (std::ranges::any_of(row.cells, filled))
            rows.push_back(std::move(row));
    }
    return rows;
}

std::size_t usedWidth(const CsvRow& row) {
    std::size_t width = row.cells.size();
    while (width > 1 && row.cells[width - 1].text.empty())
        --width;
    return width;
}

bool holdsOnlyNumbers(const CsvRow& row) {
    return std::ranges::all_of(row.cells, [](const CsvCell& cell) { return !cell.quoted && parseReal(cell.text); });
}

/// Whether rows that were split at commas are really one named column with decimal commas.
bool isColumnOfDecimals(std::span<const CsvRow> rows) {
    const auto isDecimal = [](const CsvRow& row) { return row.cells.size() <= 2 && holdsOnlyNumbers(row); };
    return std::ranges::any_of(rows, [](const CsvRow& row) { return row.cells.size() == 2; }) &&
           rows.front().cells.size() == 1 && std::ranges::all_of(rows.subspan(1), isDecimal);
}

} // namespace

Table fromCsv(std::string_view bytes, ReadDiagnostics& diagnostics) {
    const std::string decoded = decodeWithNote(bytes, diagnostics);
    std::string_view text = decoded;
    if (text.find('\0') != std::string_view::npos)
        throw Error("this is not a text file; export the table as CSV");
    const bool stated = text.starts_with("sep=") && text.size() > 5 && text[5] == '\n';
    char separator = stated ? text[4] : findSeparator(text);
    std::vector<CsvRow> rows = splitRows(stated ? text.substr(5) : text, separator);
    if (!stated && separator == ',' && isColumnOfDecimals(rows)) {
        separator = ';';
        rows = splitRows(text, separator);
    }

    const auto header = std::ranges::find_if(rows, [](const CsvRow& row) { return usedWidth(row) > 1; });
    const bool titled =
        header != rows.end() && header != rows.begin() && header + 1 != rows.end() && !holdsOnlyNumbers(*header);
    if (titled) {
        diagnostics.note("The lines above line " + std::to_string(header->line) +
                         " were taken as a title, and left out.");
        rows.erase(rows.begin(), header);
    }
    if (rows.empty())
        throw Error("the file holds no table; export it again");
    if (holdsOnlyNumbers(rows.front()))
        diagnostics.warn("The first line holds only numbers, and was taken as the names of the columns; if it is a "
                         "row, put a line of names above it.");
    const std::size_t width = usedWidth(rows.front());
    for (std::size_t i = 1; i < rows.size(); ++i) {
        if (usedWidth(rows[i]) > width || rows[i].cells.size() < width)
            throw Error("line " + std::to_string(rows[i].line) + " and the header differ in their number of cells (" +
                        std::to_string(rows[i].cells.size()) + " and " + std::to_string(width) +
                        "); correct the line, or export the table again");
    }
    dropTotalRows(rows, width, diagnostics);
    return Table(typedColumns(rows, width, separator, diagnostics));
}

} // namespace gyxel

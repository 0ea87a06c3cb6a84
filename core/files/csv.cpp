#include "core/files/csv.h"

#include "core/base/text.h"
#include "core/files/atomic_file.h"

#include <algorithm>

namespace gyxel {
namespace {

void appendTextCell(std::string& csv, const std::string& text) {
    // Semicolons and tabs separate cells in some locales; quotes around a number say that it is a text.
    const bool quoted = text.find_first_of(",;\t\"\r\n") != std::string::npos || trim(text) != text || parseReal(text);
    if (quoted)
        csv += '"';
    if (startsLikeFormula(text))
        csv += '\'';
    for (const char letter : text)
        csv.append(letter == '"' ? 2 : 1, letter);
    if (quoted)
        csv += '"';
}

void writeCsvLines(const Table& table, std::ostream& file) {
    // Line 0 is the header.
    for (std::size_t line = 0; line <= table.rowCount() && !table.columns().empty(); ++line) {
        std::string csv;
        for (const Column& column : table.columns()) {
            if (&column != &table.columns().front())
                csv += ',';
            if (line > 0 && column.isNumeric())
                csv += column.text(line - 1);
            else
                appendTextCell(csv, line > 0 ? column.text(line - 1) : column.name);
        }
        // Readers skip a blank line, which would lose a row of one empty cell.
        file << (csv.empty() ? "\"\"" : csv) << "\r\n";
    }
}

} // namespace

bool startsLikeFormula(std::string_view text) {
    const std::size_t first = text.find_first_not_of("' ");
    return first != std::string_view::npos && std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

std::string toCsv(const Table& table) {
    return writeToString([&](std::ostream& text) { writeCsvLines(table, text); });
}

void writeCsv(const Table& table, std::ostream& file) {
    const auto isAscii = [](const std::string& text) {
        return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
    };
    const auto holdsAscii = [&](const Column& column) {
        return isAscii(column.name) &&
               (column.isNumeric() || std::ranges::all_of(std::get<Column::Texts>(column.cells), isAscii));
    };
    if (!std::ranges::all_of(table.columns(), holdsAscii))
        file << "\xEF\xBB\xBF";
    writeCsvLines(table, file);
}

} // namespace gyxel

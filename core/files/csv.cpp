#include "core/files/csv.h"

#include "core/base/text.h"

#include <algorithm>

namespace gyxel {
namespace {

void appendTextCell(std::string& csv, const std::string& text) {
    // Semicolons and tabs part cells in some locales; quotes around a number say that it is a text.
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

} // namespace

bool startsLikeFormula(std::string_view text) {
    const std::size_t first = text.find_first_not_of("' ");
    return first != std::string_view::npos && std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

std::string toCsv(const Table& table) {
    std::string csv;
    const auto appendLine = [&](const auto& appendCell) {
        const std::size_t start = csv.size();
        for (const Column& column : table.columns()) {
            if (&column != &table.columns().front())
                csv += ',';
            appendCell(column);
        }
        // Readers skip a blank line, which would lose a row of one empty cell.
        csv += csv.size() == start ? "\"\"\r\n" : "\r\n";
    };
    if (!table.columns().empty())
        appendLine([&](const Column& column) { appendTextCell(csv, column.name); });
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        appendLine([&](const Column& column) {
            if (column.isNumeric())
                csv += column.text(row);
            else
                appendTextCell(csv, column.text(row));
        });
    }
    return csv;
}

std::string markedForSpreadsheets(std::string csv) {
    if (std::ranges::any_of(csv, [](unsigned char byte) { return byte >= 0x80; }))
        csv.insert(0, "\xEF\xBB\xBF");
    return csv;
}

} // namespace gyxel

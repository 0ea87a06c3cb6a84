#include "core/batch/records/merged_table.h"

#include "core/base/text.h"

#include <algorithm>
#include <functional>
#include <numeric>

namespace gyxel {
namespace {

/// Takes the first row off `csv`. Its cells stay as they are spelt, quotes included.
std::vector<std::string> takeCsvRow(std::string_view& csv) {
    std::vector<std::string> cells(1);
    for (bool quoted = false; !csv.empty();) {
        const char c = csv.front();
        csv.remove_prefix(1);
        quoted = quoted != (c == '"');
        if (!quoted && c == '\n')
            break;
        if (!quoted && c == ',')
            cells.emplace_back();
        else if (quoted || c != '\r')
            cells.back() += c;
    }
    return cells;
}

} // namespace

void MergedTable::addColumnsOf(std::string_view csv) {
    beyondAscii_ = beyondAscii_ || (std::accumulate(csv.begin(), csv.end(), 0, std::bit_or()) & 0x80) != 0;
    if (!header_.empty() && csv.starts_with(header_))
        return;
    auto place = columns_.begin();
    for (const std::string& column : takeCsvRow(csv)) {
        const auto known = std::ranges::find(columns_, column);
        place = (known == columns_.end() ? columns_.insert(place, column) : known) + 1;
    }
    header_ = join(columns_, ",") + "\r\n";
}

void MergedTable::writeHeader(std::ostream& out) const {
    out << (beyondAscii_ ? "\xEF\xBB\xBF" : "") << header_;
}

void MergedTable::writeRowsOf(std::string_view csv, std::ostream& out) const {
    if (csv.starts_with(header_)) {
        out << csv.substr(header_.size());
        return;
    }
    const std::vector<std::string> own = takeCsvRow(csv);
    while (!csv.empty()) {
        const std::vector<std::string> cells = takeCsvRow(csv);
        std::vector<std::string> row;
        for (const std::string& column : columns_) {
            const auto at = static_cast<std::size_t>(std::ranges::find(own, column) - own.begin());
            row.push_back(at < cells.size() ? cells[at] : column == "page" ? "1" : "");
        }
        out << join(row, ",") << "\r\n";
    }
}

} // namespace gyxel

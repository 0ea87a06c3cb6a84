#pragma once

#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace gyxel {

/// Joins tables that `toCsv` wrote, one at a time and in two passes, so that none has to stay in memory.
/// Columns are matched by name. A table that lacks a column leaves it empty, except that its `page` is 1.
class MergedTable {
public:
    /// The first pass.
    void addColumnsOf(std::string_view csv);

    /// The second pass. As in `markedForSpreadsheets`, text beyond ASCII gets a byte-order mark.
    void writeHeader(std::ostream& out) const;
    void writeRowsOf(std::string_view csv, std::ostream& out) const;

private:
    std::vector<std::string> columns_;
    /// `columns_` as a line.
    std::string header_;
    bool beyondAscii_ = false;
};

} // namespace gyxel

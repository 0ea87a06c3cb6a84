#pragma once

#include "core/values/table.h"

namespace gyxel::measure {

/// A column of the first table, and the one of the second that must agree with it.
struct JoinKey {
    const Column* first = nullptr;
    const Column* second = nullptr;
};

/// The keys that `on` lists, as in "label" or "parent=label, well"; if it is empty, the objects' labels. The columns
/// that place the rows of both tables in a file or a stack are always added.
std::vector<JoinKey> joinKeys(const Table& first, const Table& second, const std::string& on);

struct JoinedTables {
    Table table;
    std::size_t rowsWithoutMatch = 0;
    /// Whether a key has several rows in both tables, so that each was combined with each.
    bool multipliesRows = false;
    bool mixesUnits = false;
};

/// Every row of `first` in its order, once for each row of `second` that agrees in all keys, or once with empty cells.
/// A column of `second` whose name is taken gets `suffix`.
JoinedTables joinTables(const Table& first, const Table& second, const std::vector<JoinKey>& keys,
                        const std::string& suffix);

} // namespace gyxel::measure

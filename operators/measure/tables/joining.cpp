#include "operators/measure/tables/joining.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "operators/measure/tables/column_access.h"

#include <algorithm>
#include <map>
#include <set>

namespace gyxel::measure {
namespace {

bool isConstantColumn(const Column& column) {
    for (std::size_t row = 1; row < column.size(); ++row) {
        if (column.text(row) != column.text(0))
            return false;
    }
    return true;
}

void addPlaceKeys(const Table& first, const Table& second, std::vector<JoinKey>& keys) {
    const auto shared = [&](const char* name) { return first.find(name) && second.find(name); };
    const auto add = [&](const char* name) {
        const JoinKey key{first.find(name), second.find(name)};
        const auto isUsed = [&](const JoinKey& each) { return each.first == key.first || each.second == key.second; };
        if (shared(name) && std::ranges::none_of(keys, isUsed))
            keys.push_back(key);
    };
    for (const char* name : {"file", "series", "slice", "frame"})
        add(name);
    // Tables of one channel each are meant to stand side by side.
    if (shared("channel") && !(isConstantColumn(*first.find("channel")) && isConstantColumn(*second.find("channel"))))
        add("channel");
    // Pages count differently where one table has an axis more.
    if (!shared("channel") && !shared("slice") && !shared("frame"))
        add("page");
}

using KeyCells = std::vector<std::string>;

KeyCells keyCells(const std::vector<JoinKey>& keys, const Column* JoinKey::* side, std::size_t row) {
    KeyCells cells(keys.size());
    std::ranges::transform(keys, cells.begin(), [&](const JoinKey& key) { return (key.*side)->text(row); });
    return cells;
}

} // namespace

std::vector<JoinKey> joinKeys(const Table& first, const Table& second, const std::string& on) {
    std::vector<JoinKey> keys;
    for (const auto& [left, right] : namePairs(on))
        keys.push_back({&first.column(left), &second.column(right)});
    if (keys.empty() && objectKey(first) && objectKey(second))
        keys.push_back({objectKey(first), objectKey(second)});
    addPlaceKeys(first, second, keys);
    if (keys.empty() && second.rowCount() > 1)
        throw Error("the tables have no labels to match their rows by; name a column of both with on");
    return keys;
}

JoinedTables joinTables(const Table& first, const Table& second, const std::vector<JoinKey>& keys,
                        const std::string& suffix) {
    std::map<KeyCells, std::vector<std::size_t>> rowsByKey;
    for (std::size_t row = 0; row < second.rowCount(); ++row) {
        if (const KeyCells cells = keyCells(keys, &JoinKey::second, row); std::ranges::count(cells, "") == 0)
            rowsByKey[cells].push_back(row);
    }
    JoinedTables joined;
    const std::vector<std::size_t> noMatch{noRow};
    std::vector<const std::vector<std::size_t>*> matches;
    std::set<const std::vector<std::size_t>*> repeated;
    double rowCount = 0;
    for (std::size_t row = 0; row < first.rowCount(); ++row) {
        const auto found = rowsByKey.find(keyCells(keys, &JoinKey::first, row));
        matches.push_back(found == rowsByKey.end() ? &noMatch : &found->second);
        joined.rowsWithoutMatch += found == rowsByKey.end() ? 1 : 0;
        if (matches.back()->size() > 1 && !repeated.insert(matches.back()).second)
            joined.multipliesRows = true;
        rowCount += static_cast<double>(matches.back()->size());
    }
    checkMemory(rowCount * static_cast<double>(first.columns().size() + second.columns().size()) * sizeof(std::string),
                "the joined table");
    std::vector<std::size_t> firstRows;
    std::vector<std::size_t> secondRows;
    for (std::size_t row = 0; row < matches.size(); ++row) {
        firstRows.insert(firstRows.end(), matches[row]->size(), row);
        secondRows.insert(secondRows.end(), matches[row]->begin(), matches[row]->end());
    }

    std::vector<Column> columns = pickRows(first, firstRows).columns();
    for (const Column& column : second.columns()) {
        const bool isUnit = &column == second.find("unit") && first.find("unit");
        for (std::size_t i = 0; isUnit && i < firstRows.size(); ++i) {
            if (secondRows[i] != noRow && column.text(secondRows[i]) != first.find("unit")->text(firstRows[i]))
                joined.mixesUnits = true;
        }
        if (std::ranges::count(keys, &column, &JoinKey::second) > 0 || (isUnit && !joined.mixesUnits) ||
            (&column == second.find("page") && first.find("page")))
            continue;
        Column added = pickCells(column, secondRows);
        // The rows still describe the objects of the first table.
        if (added.role == ColumnRole::ObjectKey || added.role == ColumnRole::BranchKey)
            added.role = ColumnRole::Index;
        while (std::ranges::count(columns, added.name, &Column::name) > 0)
            added.name += suffix;
        columns.push_back(std::move(added));
    }
    joined.table = Table(std::move(columns), first.plot());
    return joined;
}

} // namespace gyxel::measure

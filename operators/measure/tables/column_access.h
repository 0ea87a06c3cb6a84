#pragma once

#include "core/values/table_rows.h"

namespace gyxel::measure {

/// The names in a list such as "area, mean". An empty list has none.
std::vector<std::string> listedNames(const std::string& list);
/// The same where an entry may be a pair, as in "parent=label, well". A single name pairs with itself.
std::vector<std::pair<std::string, std::string>> namePairs(const std::string& list);

/// The column of the objects' labels, or null.
const Column* objectKey(const Table& table);
/// Whether a column holds orientations in degrees, which repeat every 180.
bool holdsOrientations(const Column& column);
/// Throws an `Error` if the column is missing or holds text.
const Column& numericColumn(const Table& table, const std::string& name);
/// False for text, and for a column that only numbers the rows or says which page they belong to.
bool holdsMeasures(const Table& table, const Column& column);
/// `area`, or else `width`, or else the first column of measures.
const Column& defaultMeasure(const Table& table);
} // namespace gyxel::measure

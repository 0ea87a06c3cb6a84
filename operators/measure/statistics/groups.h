#pragma once

#include "core/values/table.h"

namespace gyxel::measure {

/// The rows of each group that agrees in all `keys`. Groups are in ascending order of numbers, with empty cells last,
/// and in the order in which texts first occur. With no keys there is one group, even of no rows.
std::vector<std::vector<std::size_t>> groupRows(const std::vector<const Column*>& keys, std::size_t rowCount);

} // namespace gyxel::measure

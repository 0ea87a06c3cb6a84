#pragma once

#include "core/values/table.h"
#include "operators/measure/statistics/distribution.h"

namespace gyxel::measure {

/// One entry for each row whose value and weight are finite. Without `weights`, each row has weight 1.
std::vector<ValueCount> finiteRows(const Column& values, const Column* weights);

/// The first column holds the midpoints of the bins, with the name and the unit of `values`.
Table histogramTable(const std::vector<HistogramBin>& bins, const Column& values, bool isWeighted);
/// `table` with the `unit` column of `source`, if that has one. Throws an `Error` if its rows differ in unit.
Table withUnitOf(const Table& source, Table table);

} // namespace gyxel::measure

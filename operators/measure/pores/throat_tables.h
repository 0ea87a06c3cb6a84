#pragma once

#include "operators/common/columns.h"
#include "operators/measure/split/neck_tables.h"

namespace gyxel::measure {

// A throat is a `Neck` or a `SolidNeck` that is cut.

/// The column that counts the throats of each pore.
template <class Throat>
Column throatCountColumn(const std::vector<Throat>& throats, std::size_t poreCount) {
    Column::Integers counts(poreCount);
    for (const Throat& throat : throats) {
        for (const int pore : throat.labels)
            ++counts[pore - 1];
    }
    return {"throats", std::move(counts)};
}

/// `length(throat)` is the way from the centre of one pore through the throat to that of the other.
template <class Throat, class Length>
Table throatTableOf(const std::vector<Throat>& throats, const Length& length, const Calibration& calibration) {
    std::vector<Column> columns = neckColumns(throats, calibration);
    columns.insert(columns.begin(),
                   {countingColumn("throat", throats.size()),
                    columnOf("pore_a", throats, [](const Throat& throat) { return throat.labels[0]; }),
                    columnOf("pore_b", throats, [](const Throat& throat) { return throat.labels[1]; })});
    columns.push_back(columnOf("length", throats, length, calibration.unit));
    columns.push_back(unitColumn(calibration, throats.size()));
    return Table(std::move(columns));
}

} // namespace gyxel::measure

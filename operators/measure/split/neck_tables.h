#pragma once

#include "core/operator/parameter.h"
#include "core/values/table.h"
#include "operators/measure/volume_split/volume_split.h"

namespace gyxel::measure {

/// The parameter of `splitObjects` and `splitSolids`, shared by the operators that call them.
Parameter sensitivityParameter();

/// The columns `x`, `y` and `width`, calibrated.
std::vector<Column> neckColumns(const std::vector<Neck>& necks, const Calibration& calibration);
/// The columns `x`, `y`, `z`, `width` and `area`, calibrated.
std::vector<Column> neckColumns(const std::vector<SolidNeck>& necks, const Calibration& calibration);

/// The tables of `split`.
Table neckTable(const std::vector<Neck>& necks, const Calibration& calibration);
Table neckTable(const std::vector<SolidNeck>& necks, const Calibration& calibration);

} // namespace gyxel::measure

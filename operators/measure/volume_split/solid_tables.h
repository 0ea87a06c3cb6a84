#pragma once

#include "core/values/table.h"
#include "operators/measure/volume_split/volume_split.h"

namespace gyxel::measure {

/// The columns `x`, `y`, `z`, `width` and `area`, calibrated.
std::vector<Column> neckColumns(const std::vector<SolidNeck>& necks, const Calibration& calibration);

/// The table of `split` for a volume.
Table solidNeckTable(const std::vector<SolidNeck>& necks, const Calibration& calibration);

} // namespace gyxel::measure

#pragma once

#include "core/operator/parameter.h"
#include "core/values/image.h"
#include "core/values/table.h"
#include "operators/measure/split/split.h"

namespace gyxel::measure {

/// The parameter of `splitObjects`, shared by the operators that call it.
Parameter sensitivityParameter();

/// The columns `x`, `y` and `width`, calibrated.
std::vector<Column> neckColumns(const std::vector<Neck>& necks, const Calibration& calibration);

} // namespace gyxel::measure

#pragma once

#include "app/workbench/controls/number_control.h"
#include "core/operator/operator.h"

namespace gyxel {

class Progress;

/// What a level is compared with.
struct LevelSource {
    ValuePtr image;
    /// Regions, a mask or labels, outside which nothing counts; null for the whole image.
    ValuePtr region;
    NumberControl::Side side = NumberControl::Side::Neither;
    /// Whether the image holds contrasts against a background, of which only the positive ones matter.
    bool isContrast = false;
};

/// Whether `findLevelSource` can tell for this parameter.
bool hasLevelSource(const Operator& op, const std::string& parameter);

/// The input of an operator, or the contrast that it computes. A macro is run up to the line that takes the parameter.
/// Throws `Error` or `Cancelled`.
LevelSource findLevelSource(const Operator& op, const std::string& parameter, const std::vector<ValuePtr>& inputs,
                            const Arguments& arguments, Progress& progress);

/// Of a sample of the values inside the region.
Histogram histogramOf(const LevelSource& source, Progress& progress);

} // namespace gyxel

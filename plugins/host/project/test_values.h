#pragma once

#include "core/operator/registry.h"

namespace gyxel {

/// The default input of a test case: two discs on 64 × 48 pixels, or a table of them.
Value sampleValue(const Port& port, const Registry& registry);

/// Empty if `actual` holds the numbers of `expected`, in whatever type, each within `tolerance` times the larger of 1
/// and itself. A table may have further columns. Otherwise the first difference, such as "has 2 rows, not 3".
std::string differenceOf(const Value& actual, const Value& expected, double tolerance);

} // namespace gyxel

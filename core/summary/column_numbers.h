#pragma once

#include "core/values/table.h"

namespace gyxel {

/// The cells of a column that are finite numbers.
std::vector<double> finiteNumbersOf(const Column& column);
/// The value below which `share` of `numbers` lie, interpolated between the two nearest. NaN if there are none.
double quantileOfNumbers(std::vector<double> numbers, double share);
double medianOfNumbers(std::vector<double> numbers);

/// Whether a column tells the page, channel, slice or frame of its rows. It goes by the name, which CSV keeps.
bool namesPage(const Column& column);

} // namespace gyxel

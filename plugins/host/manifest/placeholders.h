#pragma once

#include "core/values/axes.h"
#include "core/values/calibration.h"

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace gyxel {

/// The text for each name. An optional input that is left out has none.
using Placeholders = std::map<std::string, std::optional<std::string>, std::less<>>;

/// The placeholders that describe the page of a call: its calibration, and its position in a stack with `axes`.
Placeholders pagePlaceholders(const Calibration& calibration, const Axes& axes, int page);

/// Fills in each {name} of one argument. Gives nothing if it names an input that is left out. The inserted text is not
/// searched again. {{name}} gives {name}, and braces around anything but a name stay as they are.
/// Throws a `UsageError` on an unknown name.
std::optional<std::string> fillPlaceholders(std::string_view argument, const Placeholders& values);

} // namespace gyxel

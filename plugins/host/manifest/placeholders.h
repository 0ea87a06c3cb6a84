#pragma once

#include <map>
#include <optional>
#include <string>

namespace gyxel {

/// What each name stands for. No text stands for an optional input that is left out.
using Placeholders = std::map<std::string, std::optional<std::string>, std::less<>>;

/// One argument of a command with each {name} filled in, or nothing if it names an input that is left out. What is
/// filled in is not read again. {{name}} gives {name}, and braces around anything but a name stay as they are.
/// Throws a `UsageError` on an unknown name.
std::optional<std::string> fillPlaceholders(std::string_view argument, const Placeholders& values);

} // namespace gyxel

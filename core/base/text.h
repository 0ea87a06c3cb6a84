#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gyxel {

/// The shortest decimal text that reads back as the same number, with a point in every locale.
std::string formatNumber(double value);
/// The same, rounded to `digits` significant digits.
std::string formatNumber(double value, int digits);
/// A size such as "1.5 GiB".
std::string formatBytes(std::uint64_t bytes);

/// The whole of `text` as a finite number, whatever the locale.
std::optional<double> parseReal(std::string_view text);
std::optional<std::int64_t> parseInteger(std::string_view text);

std::string join(const std::vector<std::string>& words, std::string_view separator);
/// Keeps empty parts.
std::vector<std::string> splitText(std::string_view text, char separator);
std::string_view trim(std::string_view text);
/// ASCII letters only.
std::string lowerCase(std::string_view text);

/// Whether `text` can name an operator, a port or a variable: ASCII letters, digits and `_`, with no digit first.
bool isIdentifier(std::string_view text);
/// "; did you mean 'x'?" for the closest of `known`, or nothing if none is close.
std::string suggestion(std::string_view wrong, const std::vector<std::string>& known);

} // namespace gyxel

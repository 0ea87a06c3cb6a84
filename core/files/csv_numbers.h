#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gyxel {

/// The character before the decimals. The other of the two may separate thousands.
enum class DecimalMark { Point, Comma };

/// A cell as a number with a decimal point and no groups of digits. An empty cell and words such as NA are NaN.
std::optional<double> plainCsvNumber(std::string text);

/// The same with `mark`, where groups of three digits may be separated by the other mark, a space or an apostrophe.
std::optional<double> csvNumber(std::string text, DecimalMark mark);

} // namespace gyxel

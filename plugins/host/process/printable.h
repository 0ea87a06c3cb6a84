#pragma once

#include <string>
#include <string_view>

namespace gyxel {

/// Removes invalid UTF-8, and all control characters except tabs and line feeds.
std::string printable(std::string_view bytes);
/// The same, cut to one line that is short enough for a message.
std::string printableLine(std::string_view bytes);

} // namespace gyxel

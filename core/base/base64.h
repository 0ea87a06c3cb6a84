#pragma once

#include <string>
#include <string_view>

namespace gyxel {

/// As in RFC 4648, on one line.
std::string toBase64(std::string_view bytes);

} // namespace gyxel

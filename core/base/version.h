#pragma once

#include <string_view>

namespace gyxel {

/// The release, as major.minor.patch.
std::string_view version();

} // namespace gyxel

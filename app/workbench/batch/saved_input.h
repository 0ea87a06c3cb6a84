#pragma once

#include "core/values/value.h"

#include <filesystem>

namespace gyxel {

/// Saves a value of the chain, such as a taught model, as an input of the batch whose results go to `folder`, and gives
/// its path. The same value gets the same path, so that the batch can be resumed. Throws `Error`.
std::string savedInput(const Value& value, const std::filesystem::path& folder);

} // namespace gyxel

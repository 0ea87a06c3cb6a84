#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string_view>

namespace gyxel {

/// JSON in UTF-8 that another program wrote. The NaN and Infinity of Python and QuPath become the texts "NaN",
/// "Infinity" and "-Infinity". Throws an `Error` that names the line, and refuses deep nesting.
nlohmann::json parseForeignJson(std::string_view text);

/// Null if `object` is no object, or lacks the member.
const nlohmann::json& memberOf(const nlohmann::json& object, const char* name);

} // namespace gyxel

#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace gyxel {

std::string toCbor(const nlohmann::json& json);
/// Throws `Error` for damaged bytes. Unlike `json::from_cbor`, it is safe for bytes that are nested without end.
nlohmann::json fromCbor(std::string_view bytes);

} // namespace gyxel

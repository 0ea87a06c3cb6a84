#pragma once

#include "core/values/table.h"

#include <nlohmann/json_fwd.hpp>

namespace gyxel {

/// All parts of `table`. Store it as CBOR: JSON text cannot hold infinities, or texts that are not UTF-8.
nlohmann::json tableToJson(const Table& table);
/// The inverse of `tableToJson`. Throws `Error` for anything else.
Table tableFromJson(const nlohmann::json& json);

} // namespace gyxel

#pragma once

#include "core/values/model.h"

#include <cstdint>
#include <string_view>

// A .gxmodel file is a signature of 8 bytes, the version of the format and the CRC-32 of the contents in 4 bytes each,
// the length of the contents in 8, and the contents. Numbers have their lowest byte first.

namespace gyxel {

inline constexpr std::uint64_t maxModelBytes = std::uint64_t{512} << 20;

bool hasModelSignature(std::string_view bytes);

/// The model that a file holds. Throws an `Error` if it is damaged, too large, or of a later version.
Model readModel(std::string_view bytes, Model::Format format);

/// A .gxmodel file around `contents`, which operators/learning/classifier writes.
Model modelOfContents(std::string_view contents);
/// The inverse. Throws as `readModel` does.
std::string_view contentsOfModel(std::string_view bytes);

} // namespace gyxel

#pragma once

#include "core/values/value.h"

#include <filesystem>
#include <string>
#include <vector>

namespace gyxel {

struct LoadedValue {
    Value value;
    /// Choices that were made for the user, a short sentence each.
    std::vector<std::string> notes;
    /// Signs that the value is probably not what the user meant, each with its cause and remedy.
    std::vector<std::string> warnings;
    /// The scale that a bare print resolution suggests. It is offered, never applied.
    std::optional<Calibration> printResolution;
};

/// Reads an image, which is recognised by its content; a table (.csv, .tsv, .txt); a graph (.json); or regions (.roi,
/// .zip, .geojson, .json). Throws an `Error` whose text starts with the path.
LoadedValue readValue(const std::filesystem::path& path);
/// About how much memory `readValue` needs, without decoding any pixels. 0 for a file that cannot be read.
std::uint64_t bytesAfterReading(const std::filesystem::path& path) noexcept;
/// Writes atomically, in the format that the extension names. Throws an `Error` whose text starts with the path; a
/// `UsageError` if the extension names no format for such a value.
void writeValue(const std::filesystem::path& path, const Value& value);

/// Throws the same `UsageError` before the value is computed.
void checkExtension(const std::filesystem::path& path, ValueType type);

/// The extension of the format that keeps all of `value`: ".tif", ".csv" or ".json".
std::string nativeExtension(const Value& value);
std::string nativeExtension(ValueType type);
/// Whether a file in a folder seems to hold a value of `type`.
bool looksLike(ValueType type, const std::filesystem::path& path);
/// Whether a file in a folder should be treated as an image: by its extension, or else by its first bytes.
bool looksLikeImage(const std::filesystem::path& path);

/// Every part of `value`, compressed and the same on every run, for workspaces and the clipboard.
std::string packValue(const Value& value);
/// The inverse of `packValue`, of this release or an earlier one. Throws `Error`.
Value unpackValue(std::string_view bytes);

} // namespace gyxel

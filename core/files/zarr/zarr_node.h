#pragma once

#include "core/files/bytes/json_text.h"

#include <nlohmann/json.hpp>

#include <filesystem>
#include <optional>

namespace gyxel {

using ZarrJson = nlohmann::json;

/// A group or an array of a Zarr store, of version 2 or 3.
struct ZarrNode {
    /// The node at `key` below `root`; an empty key is the root. Nothing if there is none. Throws `Error`.
    static std::optional<ZarrNode> find(const std::filesystem::path& root, const std::string& key);
    /// The same, but a missing node is an `Error` too.
    static ZarrNode open(const std::filesystem::path& root, const std::string& key);

    /// The key of a node or a chunk within this node.
    std::string keyOf(const std::string& name) const { return key.empty() ? name : key + "/" + name; }
    /// OME-Zarr 0.5 keeps its attributes apart from others.
    const ZarrJson& ome() const;

    std::string key;
    int version = 2;
    ZarrJson attributes;
    /// The description of an array; null for a group.
    ZarrJson array;
};

bool isZarrFolder(const std::filesystem::path& folder);

/// Empty unless `object` has the member, and it is a text.
std::string textOf(const ZarrJson& object, const char* name);
/// The same for a list.
const ZarrJson::array_t& listOf(const ZarrJson& object, const char* name);

} // namespace gyxel

#include "core/files/zarr/zarr_node.h"

#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/files/atomic_file.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/bytes/input_file.h"
#include "core/files/bytes/path_within.h"

namespace gyxel {
namespace {

/// Null if there is no such file.
ZarrJson readZarrJson(const std::filesystem::path& root, const std::string& key) {
    const std::filesystem::path path = pathWithin(root, key);
    if (std::error_code ignored; !exists(path, ignored))
        return {};
    constexpr std::uint64_t bytesPerCharacter = 32;
    const std::string bytes = readBytes(path, memoryBudget() / bytesPerCharacter);
    return InputFile{path}.withPathInErrors([&] {
        ZarrJson json = parseForeignJson(decodeText(bytes));
        if (!json.is_object())
            refuseDamaged("it holds no JSON object");
        return json;
    });
}

} // namespace

std::optional<ZarrNode> ZarrNode::find(const std::filesystem::path& root, const std::string& key) {
    ZarrNode node{.key = key};
    if (ZarrJson json = readZarrJson(root, node.keyOf("zarr.json")); json.is_object()) {
        if (memberOf(json, "zarr_format") != 3)
            refuseUnsupported("a Zarr store of a version other than 2 and 3");
        node.version = 3;
        node.attributes = std::move(json["attributes"]);
        if (textOf(json, "node_type") == "array")
            node.array = std::move(json);
        return node;
    }
    node.attributes = readZarrJson(root, node.keyOf(".zattrs"));
    node.array = readZarrJson(root, node.keyOf(".zarray"));
    if (node.attributes.is_null() && node.array.is_null() && readZarrJson(root, node.keyOf(".zgroup")).is_null())
        return std::nullopt;
    return node;
}

ZarrNode ZarrNode::open(const std::filesystem::path& root, const std::string& key) {
    auto node = find(root, key);
    if (!node)
        throw Error("the description of its part '" + asUtf8(key.substr(0, 200)) +
                    "' is missing; copy the whole folder again, with its hidden files");
    return std::move(*node);
}

const ZarrJson& ZarrNode::ome() const {
    return memberOf(attributes, "ome").is_object() ? memberOf(attributes, "ome") : attributes;
}

bool isZarrFolder(const std::filesystem::path& folder) {
    return !folder.empty() &&
           std::ranges::any_of(std::array{"zarr.json", ".zattrs", ".zarray", ".zgroup"}, [&](const char* name) {
               std::error_code ignored;
               return is_regular_file(folder / name, ignored);
           });
}

std::string textOf(const ZarrJson& object, const char* name) {
    const ZarrJson& member = memberOf(object, name);
    return member.is_string() ? member.get<std::string>() : "";
}

const ZarrJson::array_t& listOf(const ZarrJson& object, const char* name) {
    static const ZarrJson::array_t empty;
    const ZarrJson& member = memberOf(object, name);
    return member.is_array() ? member.get_ref<const ZarrJson::array_t&>() : empty;
}

} // namespace gyxel

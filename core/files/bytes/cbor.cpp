#include "core/files/bytes/cbor.h"

#include "core/files/bytes/byte_view.h"

#include <nlohmann/json.hpp>

namespace gyxel {
namespace {

/// Returns the end of the item at `at`. The library's parser recurses without a limit, so the depth is checked here.
std::uint64_t skipCborItem(const ByteView& view, std::uint64_t at, int depthLeft) {
    enum MajorType { Bytes = 2, Text, Array, Map };
    const std::uint64_t type = view.number(at, 1) >> 5;
    const std::uint64_t shortCount = view.number(at++, 1) & 31;
    if (depthLeft == 0 || shortCount > 27)
        refuseDamaged("its CBOR is nested too deeply or does not state a length");
    const int width = shortCount < 24 ? 0 : 1 << (shortCount - 24);
    const std::uint64_t count = width == 0 ? shortCount : view.number(at, width);
    at += width + (type == Bytes || type == Text ? view.slice(at + width, count).size() : 0);
    for (std::uint64_t i = 0; (type == Array || type == Map) && i < count; ++i)
        at = skipCborItem(view, type == Map ? skipCborItem(view, at, depthLeft - 1) : at, depthLeft - 1);
    return at;
}

} // namespace

std::string toCbor(const nlohmann::json& json) {
    std::string bytes;
    nlohmann::json::to_cbor(json, bytes);
    return bytes;
}

nlohmann::json fromCbor(std::string_view bytes) {
    constexpr int maxDepth = 32;
    skipCborItem({bytes, ByteOrder::Big}, 0, maxDepth);
    nlohmann::json json = nlohmann::json::from_cbor(bytes, true, false);
    if (json.is_discarded())
        refuseDamaged("its CBOR is not valid");
    return json;
}

} // namespace gyxel

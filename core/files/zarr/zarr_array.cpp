#include "core/files/zarr/zarr_array.h"

#include "core/base/encoding.h"

#include <charconv>
#include <cmath>
#include <numeric>

namespace gyxel {
namespace {

std::vector<std::int64_t> wholeNumbersOf(const ZarrJson& object, const char* name) {
    std::vector<std::int64_t> numbers;
    for (const ZarrJson& number : listOf(object, name)) {
        if (!number.is_number_unsigned() || number.get<std::uint64_t>() > std::uint64_t{1} << 40 || numbers.size() > 32)
            refuseDamaged("'" + std::string(name) + "' is no list of sizes");
        numbers.push_back(number.get<std::int64_t>());
    }
    return numbers;
}

[[noreturn]] void refuseZarrFeature(const std::string& feature, const std::string& name) {
    throw Error("a Zarr array with the " + feature + " '" + asUtf8(name.substr(0, 60)) +
                "' cannot be read; save it again as whole or real numbers, with blosc, zstd or gzip and no filter");
}

/// Version 3 may give a name alone in place of an object.
std::string extensionName(const ZarrJson& extension) {
    return extension.is_string() ? extension.get<std::string>() : textOf(extension, "name");
}

ZarrArray::Compressor compressorNamed(const std::string& name) {
    using enum ZarrArray::Compressor;
    const std::string plain = name.starts_with("numcodecs.") ? name.substr(name.find('.') + 1) : name;
    if (plain != "blosc" && plain != "zstd" && plain != "gzip" && plain != "zlib")
        refuseZarrFeature("codec", name);
    return plain == "blosc" ? Blosc : plain == "zstd" ? Zstd : Deflate;
}

ByteOrder byteOrderOf(const ZarrJson& codec) {
    return textOf(memberOf(codec, "configuration"), "endian") == "big" ? ByteOrder::Big : ByteOrder::Little;
}

} // namespace

ZarrArray::ZarrArray(const ZarrNode& node) : shape(wholeNumbersOf(node.array, "shape")), order(shape.size()) {
    if (node.array.is_null())
        refuseDamaged("a level of its pyramid is no array");
    std::iota(order.begin(), order.end(), 0);
    if (node.version == 2)
        readVersion2(node.array);
    else
        readVersion3(node.array);
    keyPrefix = node.keyOf(keyPrefix);
    readFill(memberOf(node.array, "fill_value"));
    bool fits =
        fileShape.size() == shape.size() && chunkShape.size() == shape.size() && (separator == "." || separator == "/");
    for (std::size_t i = 0; fits && i < shape.size(); ++i)
        fits = chunkShape[i] > 0 && fileShape[i] > 0 && fileShape[i] % chunkShape[i] == 0;
    if (!fits)
        refuseDamaged("its chunks do not fit its shape");
}

void ZarrArray::readVersion2(const ZarrJson& array) {
    const auto stated = sampleFormatOfDtype(textOf(array, "dtype"));
    if (!stated)
        refuseZarrFeature("type", textOf(array, "dtype"));
    format = *stated;
    fileShape = chunkShape = wholeNumbersOf(array, "chunks");
    if (textOf(array, "order") == "F")
        std::ranges::reverse(order);
    else if (textOf(array, "order") != "C")
        refuseDamaged("it states no order");
    if (const auto& filters = listOf(array, "filters"); !filters.empty())
        refuseZarrFeature("filter", textOf(filters.front(), "id"));
    if (const ZarrJson& codec = memberOf(array, "compressor"); !codec.is_null())
        compressor = compressorNamed(textOf(codec, "id"));
    separator = textOf(array, "dimension_separator");
    if (separator.empty())
        separator = ".";
}

void ZarrArray::readVersion3(const ZarrJson& array) {
    const std::string type = extensionName(memberOf(array, "data_type"));
    const auto stated = sampleFormatNamed(type);
    if (!stated)
        refuseZarrFeature("type", type);
    format = *stated;
    const ZarrJson& grid = memberOf(array, "chunk_grid");
    if (extensionName(grid) != "regular")
        refuseZarrFeature("grid", extensionName(grid));
    if (const auto& transformers = listOf(array, "storage_transformers"); !transformers.empty())
        refuseZarrFeature("storage transformer", extensionName(transformers.front()));
    fileShape = chunkShape = wholeNumbersOf(memberOf(grid, "configuration"), "chunk_shape");

    const ZarrJson& keys = memberOf(array, "chunk_key_encoding");
    const bool isDefault = extensionName(keys) == "default";
    if (!isDefault && extensionName(keys) != "v2")
        refuseZarrFeature("chunk names", extensionName(keys));
    separator = textOf(memberOf(keys, "configuration"), "separator");
    if (separator.empty())
        separator = isDefault ? "/" : ".";
    keyPrefix = isDefault ? "c" + separator : "";

    const auto& codecs = listOf(array, "codecs");
    if (codecs.size() != 1 || extensionName(codecs.front()) != "sharding_indexed")
        return readCodecs(codecs);
    const ZarrJson& shard = memberOf(codecs.front(), "configuration");
    chunkShape = wholeNumbersOf(shard, "chunk_shape");
    readCodecs(listOf(shard, "codecs"));
    sharding = {.hasIndexFirst = textOf(shard, "index_location") == "start"};
    for (const ZarrJson& codec : listOf(shard, "index_codecs")) {
        if (extensionName(codec) == "bytes")
            sharding->indexOrder = byteOrderOf(codec);
        else if (extensionName(codec) != "crc32c" || std::exchange(sharding->hasIndexChecksum, true))
            refuseZarrFeature("index codec", extensionName(codec));
    }
}

/// Any transposes, then the bytes, then at most one compressor and one checksum.
void ZarrArray::readCodecs(const ZarrJson::array_t& codecs) {
    bool hasBytes = false;
    for (const ZarrJson& codec : codecs) {
        const std::string name = extensionName(codec);
        if (name == "transpose" && !hasBytes) {
            std::vector<std::int64_t> turned = wholeNumbersOf(memberOf(codec, "configuration"), "order");
            if (!std::ranges::is_permutation(turned, order))
                refuseDamaged("its transpose does not fit its dimensions");
            for (std::int64_t& dimension : turned)
                dimension = order[dimension];
            order = turned;
        } else if (name == "bytes" && !hasBytes) {
            format.order = byteOrderOf(codec);
            hasBytes = true;
        } else if (name == "crc32c" && hasBytes && !hasChecksum) {
            hasChecksum = true;
        } else if (hasBytes && !hasChecksum && compressor == Compressor::None) {
            compressor = compressorNamed(name);
        } else {
            refuseZarrFeature("codec", name);
        }
    }
    if (!hasBytes)
        refuseDamaged("it states no codec for its samples");
}

void ZarrArray::readFill(const ZarrJson& value) {
    const std::string text = value.is_string() ? value.get<std::string>() : "";
    std::optional<std::string> bytes;
    if (std::uint64_t bits = 0;
        text.starts_with("0x") && std::from_chars(&text[2], &text.back() + 1, bits, 16).ec == std::errc()) {
        bytes = numberBytes(bits, format.bytes, format.order);
    } else if (text == "NaN" || text == "Infinity" || text == "-Infinity") {
        bytes = storedBytes(text == "NaN" ? std::nan("") : text == "Infinity" ? HUGE_VAL : -HUGE_VAL, format);
    } else if (value.is_number() || value.is_boolean() || value.is_null()) {
        bytes = storedBytes(value.is_number() ? value.get<double>() : value == true ? 1 : 0, format);
    }
    if (!bytes)
        refuseDamaged("its fill value is not of its type");
    fill = *bytes;
}

ArrayShape ZarrArray::shapeOf(const std::vector<std::int64_t>& lengths) const {
    std::vector<ArrayDimension> dimensions;
    dimensions.reserve(order.size());
    for (const std::int64_t dimension : order)
        dimensions.push_back({axes[dimension], lengths[dimension]});
    std::ranges::reverse(dimensions);
    return ArrayShape(dimensions);
}

} // namespace gyxel

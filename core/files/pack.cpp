#include "core/base/limits.h"
#include "core/files/atomic_file.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/bytes/cbor.h"
#include "core/files/bytes/deflate.h"
#include "core/files/graph/graph_json.h"
#include "core/files/reader/image_format.h"
#include "core/files/regions/region_files.h"
#include "core/files/table_json.h"
#include "core/files/tiff/tiff_writer.h"
#include "core/files/value_file.h"

#include <nlohmann/json.hpp>

// An image is packed as its TIFF file. Any other value is a letter, a length of 8 bytes with the lowest first, and a
// zlib stream of that many bytes. Workspaces store these bytes, so every form keeps its reader.

namespace gyxel {
namespace {

enum PackedForm : char {
    TableAsCbor = 'C',
    GraphAsJson = 'G',
    TableOfRelease1 = 'T',
    RegionFields = 'R',
    ForestModel = 'F',
    OnnxModel = 'O'
};

std::string packStream(PackedForm form, std::string_view bytes) {
    return static_cast<char>(form) + numberBytes(bytes.size(), 8) + deflateBytes(bytes);
}

std::string unpackStream(std::string_view packed) {
    const std::uint64_t size = ByteView{packed}.number(1, 8);
    if (size > maxInflatedSize(packed.size()))
        refuseTruncated();
    // Each byte of CBOR may become a JSON value.
    checkMemory(static_cast<double>(size) * (packed.starts_with(TableAsCbor) ? sizeof(nlohmann::json) : 1),
                "the stored value");
    std::string bytes(size, '\0');
    if (!inflateBytes(packed.substr(9), bytes.data(), bytes.size()))
        refuseDamaged("a stored value cannot be unpacked");
    return bytes;
}

/// Release 1.0 stored the columns (name, type, cells) and then the plot (style, x, y). Every number takes 8 bytes, and
/// every text and list starts with its length.
Table tableOfRelease1(std::string_view bytes) {
    ByteCursor fields{{bytes}};
    const auto number = [&] { return fields.get<std::int64_t>(); };
    const auto text = [&] { return std::string(fields.take(number())); };
    const auto list = [&](const auto& next) {
        std::vector<decltype(next())> items;
        for (std::int64_t count = number(); count > 0; --count)
            items.push_back(next());
        return items;
    };
    std::vector<Column> columns = list([&] {
        Column column{text()};
        if (const std::int64_t type = number(); type == 1)
            column.cells = list([&] { return fields.get<double>(); });
        else if (type == 2)
            column.cells = list(text);
        else
            column.cells = list(number);
        return column;
    });
    constexpr std::array styles{Plot::Style::Bars, Plot::Style::Line, Plot::Style::Scatter};
    const std::int64_t style = number();
    const auto ragged = [&](const Column& column) { return column.size() != columns.front().size(); };
    if (std::ranges::any_of(columns, ragged) || style >= std::ssize(styles))
        refuseDamaged("a table contradicts itself");
    return Table(std::move(columns), style < 0 ? std::nullopt : std::optional(Plot{styles[style], text(), text()}));
}

} // namespace

std::string packValue(const Value& value) {
    return match(
        value, [](const Image& image) { return writeToString([&](std::iostream& file) { writeTiff(image, file); }); },
        [](const Table& table) { return packStream(TableAsCbor, toCbor(tableToJson(table))); },
        [](const Graph& graph) { return packStream(GraphAsJson, graphToJson(graph)); },
        [](const Regions& regions) { return packStream(RegionFields, packRegions(regions)); },
        [](const Model& model) {
            return packStream(model.format == Model::Format::Onnx ? OnnxModel : ForestModel, *model.bytes);
        });
}

Value unpackValue(std::string_view bytes) {
    if (bytes.starts_with(TableAsCbor))
        return tableFromJson(fromCbor(unpackStream(bytes)));
    if (bytes.starts_with(GraphAsJson))
        return graphFromJson(unpackStream(bytes));
    if (bytes.starts_with(RegionFields))
        return unpackRegions(unpackStream(bytes));
    if (bytes.starts_with(TableOfRelease1))
        return tableOfRelease1(unpackStream(bytes));
    if (bytes.starts_with(ForestModel) || bytes.starts_with(OnnxModel))
        return Model{bytes.starts_with(OnnxModel) ? Model::Format::Onnx : Model::Format::Forest,
                     std::make_shared<const std::string>(unpackStream(bytes))};
    if (const auto reader = openImage({.bytes = bytes}, imageFormats().first(1)))
        return reader->read();
    refuseDamaged("a stored value has an unknown form");
}

} // namespace gyxel

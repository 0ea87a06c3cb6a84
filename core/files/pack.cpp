#include "core/base/limits.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/bytes/deflate.h"
#include "core/files/graph/graph_json.h"
#include "core/files/tiff/tiff.h"
#include "core/files/value_file.h"

#include <algorithm>
#include <bit>

// An image is packed as its TIFF file. Any other value is a letter, a length and a zlib stream: of a graph's JSON, or
// of a table's fields, in which every number takes 8 bytes, the lowest first.

namespace gyxel {
namespace {

constexpr char tableLetter = 'T';
constexpr char graphLetter = 'G';

struct FieldWriter {
    std::string bytes;

    void put(std::int64_t number) {
        for (int shift = 0; shift < 64; shift += 8)
            bytes += static_cast<char>(number >> shift);
    }
    void put(int number) { put(std::int64_t{number}); }
    void put(double number) { put(std::bit_cast<std::int64_t>(number)); }
    void put(const std::string& text) {
        put(std::ssize(text));
        bytes += text;
    }
    void put(const Column& column) {
        putAll(column.name, static_cast<int>(column.cells.index()));
        std::visit([this](const auto& cells) { put(cells); }, column.cells);
    }
    template <class T>
    void put(const std::vector<T>& items) {
        put(std::ssize(items));
        for (const T& item : items)
            put(item);
    }
    void putAll(const auto&... fields) { (put(fields), ...); }
};

struct FieldReader {
    ByteView view;
    std::uint64_t at = 0;

    template <class T>
    T next() {
        T field{};
        take(field);
        return field;
    }
    void take(std::int64_t& number) {
        number = static_cast<std::int64_t>(view.number(at, 8));
        at += 8;
    }
    void take(int& number) { number = static_cast<int>(next<std::int64_t>()); }
    void take(double& number) { number = std::bit_cast<double>(next<std::int64_t>()); }
    void take(std::string& text) {
        const auto length = next<std::int64_t>();
        text = view.slice(at, length);
        at += length;
    }
    void take(Column& column) {
        take(column.name);
        const int type = next<int>();
        if (type == 1)
            column.cells = Column::Reals();
        else if (type == 2)
            column.cells = Column::Texts();
        std::visit([this](auto& cells) { take(cells); }, column.cells);
    }
    template <class T>
    void take(std::vector<T>& items) {
        for (auto count = next<std::int64_t>(); count > 0; --count)
            items.push_back(next<T>());
    }
    void takeAll(auto&... fields) { (take(fields), ...); }
};

Table takeTable(FieldReader& reader) {
    auto columns = reader.next<std::vector<Column>>();
    const int style = reader.next<int>();
    Plot plot;
    reader.takeAll(plot.x, plot.y);
    const auto ragged = [&](const Column& column) { return column.size() != columns.front().size(); };
    if (std::ranges::any_of(columns, ragged) || style > static_cast<int>(Plot::Style::Scatter))
        refuseDamaged("a table contradicts itself");
    plot.style = static_cast<Plot::Style>(style);
    return Table(std::move(columns), style < 0 ? std::nullopt : std::optional(plot));
}

} // namespace

std::string packValue(const Value& value) {
    if (const auto* image = as<Image>(value))
        return encodeTiff(*image);
    FieldWriter fields;
    const auto* table = as<Table>(value);
    if (table) {
        const Plot plot = table->plot().value_or(Plot{});
        fields.putAll(table->columns(), table->plot() ? static_cast<int>(plot.style) : -1, plot.x, plot.y);
    } else {
        fields.bytes = graphToJson(std::get<Graph>(value));
    }
    FieldWriter packed{{table ? tableLetter : graphLetter}};
    packed.put(std::ssize(fields.bytes));
    return packed.bytes + deflateBytes(fields.bytes);
}

Value unpackValue(std::string_view bytes) {
    if (!bytes.starts_with(tableLetter) && !bytes.starts_with(graphLetter)) {
        Raster raster = decodeTiff(bytes);
        return interpret(raster);
    }
    constexpr std::uint64_t bestDeflateRatio = 1032;
    const std::uint64_t size = ByteView{bytes}.number(1, 8);
    if (size / bestDeflateRatio > bytes.size())
        refuseTruncated();
    checkMemory(static_cast<double>(size), "the stored value");
    std::string fields(size, '\0');
    if (!inflateBytes(bytes.substr(9), fields.data(), fields.size()))
        refuseDamaged("a stored value cannot be unpacked");
    FieldReader reader{{fields}};
    return bytes.starts_with(tableLetter) ? Value(takeTable(reader)) : Value(graphFromJson(fields));
}

} // namespace gyxel

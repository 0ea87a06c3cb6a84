#include "plugins/host/wire/message.h"

#include "core/base/error.h"

#include <array>
#include <cstring>

namespace gyxel::wire {

Writer& Writer::text(std::string_view value) {
    integer(value.size());
    bytes_ += value;
    return *this;
}

Writer& Writer::columns(const std::vector<Column>& columns) {
    const auto cells = [this]<class Cell>(const std::vector<Cell>& values) {
        integer(values.size());
        for (const Cell& value : values) {
            if constexpr (std::is_same_v<Cell, std::string>)
                text(value);
            else
                raw(value);
        }
    };
    integer(columns.size());
    for (const Column& column : columns) {
        text(column.name).integer(column.cells.index());
        std::visit(cells, column.cells);
    }
    return *this;
}

std::string_view Writer::framed() {
    const std::array head{mark, static_cast<std::int64_t>(bytes_.size() - headBytes)};
    std::memcpy(bytes_.data(), head.data(), headBytes);
    return bytes_;
}

std::string_view Reader::take(std::size_t length) {
    if (length > bytes_.size() - position_)
        refuseMessage();
    position_ += length;
    return std::string_view(bytes_).substr(position_ - length, length);
}

std::size_t Reader::count() {
    const auto length = static_cast<std::size_t>(integer());
    if (length > (bytes_.size() - position_) / sizeof(std::int64_t))
        refuseMessage();
    return length;
}

std::string Reader::text() {
    return std::string(take(static_cast<std::size_t>(integer())));
}

std::vector<Column> Reader::columns() {
    const auto cells = [this]<class Cell>(Cell (Reader::*read)()) {
        std::vector<Cell> values(count());
        for (Cell& value : values)
            value = (this->*read)();
        return values;
    };
    std::vector<Column> all(count());
    for (Column& column : all) {
        column.name = text();
        const std::int64_t type = integer();
        if (type == 0)
            column.cells = cells(&Reader::integer);
        else if (type == 1)
            column.cells = cells(&Reader::real);
        else if (type == 2)
            column.cells = cells(&Reader::text);
        else
            refuseMessage();
    }
    return all;
}

std::size_t bodyLength(std::string head) {
    Reader reader(std::move(head));
    if (reader.integer() != mark)
        refuseMessage();
    return static_cast<std::size_t>(reader.integer());
}

void refuseMessage() {
    throw Error("it sent a malformed message; check that it writes only to its own memory and files");
}

} // namespace gyxel::wire

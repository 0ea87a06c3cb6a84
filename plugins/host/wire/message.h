#pragma once

// What Gyxel and a plugin's process say to each other. This is private to one release: both ends ship together, the
// other being the runner or sdk/python/gyxel/wire.py. Pixels stay out of messages, in a memory file that both map.

#include "core/values/table.h"

namespace gyxel::wire {

/// The descriptors that the plugin's process is given.
inline constexpr int socketDescriptor = 3;
inline constexpr int pixelDescriptor = 4;

/// A message is this mark, the length of the rest, and the rest.
inline constexpr std::int64_t mark = 0x6c65787967;
inline constexpr std::size_t headBytes = 16;

/// Gyxel keeps the values of a call, and the plugin names them by handles.
using Handle = std::int64_t;
inline constexpr Handle noHandle = -1;

/// A call starts with a message from Gyxel that holds three counted lists: parameters (name, text), inputs (name,
/// handle) and outputs (name, port type). From then on the plugin asks, and Gyxel answers where an arrow says so.
enum class Ask : std::int64_t {
    Fetch,     ///< handle → Shape, then an image or columns
    NewImage,  ///< width, height, kind, type, handle of a model → image
    Calibrate, ///< handle, pixel width, pixel height, unit
    NewTable,  ///< columns → handle
    Invoke,    ///< id, handles, parameters (name, text) → error, handles
    Release,   ///< handle
    Progress,  ///< fraction
    Notice,    ///< text
    Fail,      ///< text
    Done,      ///< outputs (name, handle)
};

/// An image is its handle, offset in the memory file, width, height, channels, kind, type, pixel width and height, and
/// unit.
enum class Shape : std::int64_t { Image, Table, Opaque };

class Writer {
public:
    Writer() = default;
    explicit Writer(Ask ask) { integer(ask); }

    template <class Whole>
    Writer& integer(Whole value) {
        return raw(static_cast<std::int64_t>(value));
    }
    Writer& real(double value) { return raw(value); }
    Writer& text(std::string_view value);
    Writer& columns(const std::vector<Column>& columns);

    /// The whole message, with its head.
    std::string_view framed();

private:
    template <class Number>
    Writer& raw(Number value) {
        bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
        return *this;
    }

    std::string bytes_ = std::string(headBytes, '\0');
};

/// Trusts nothing: whatever does not fit throws an `Error`.
class Reader {
public:
    explicit Reader(std::string bytes) : bytes_(std::move(bytes)) {}

    std::int64_t integer() { return raw<std::int64_t>(); }
    double real() { return raw<double>(); }
    /// The length of a list, which cannot exceed what is left of the message.
    std::size_t count();
    std::string text();
    std::vector<Column> columns();

private:
    std::string_view take(std::size_t length);

    template <class Number>
    Number raw() {
        Number value{};
        take(sizeof value).copy(reinterpret_cast<char*>(&value), sizeof value);
        return value;
    }

    std::string bytes_;
    std::size_t position_ = 0;
};

/// The length of the message that `head` starts.
std::size_t bodyLength(std::string head);
[[noreturn]] void refuseMessage();

} // namespace gyxel::wire

#pragma once

#include "core/base/error.h"

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

namespace gyxel {

[[noreturn]] inline void refuseTruncated() {
    throw Error("the file is cut short; copy or export it again");
}

[[noreturn]] inline void refuseDamaged(std::string_view detail) {
    throw Error("the file is damaged (" + std::string(detail) + "); copy or export it again");
}

[[noreturn]] inline void refuseUnsupported(std::string_view what) {
    throw Error(std::string(what) + " cannot be read; export the image as a plain TIFF or PNG");
}

enum class ByteOrder { Little, Big };

/// The lowest `width` bytes of `value`, 8 at most, as `ByteView::number` reads them.
inline std::string numberBytes(std::uint64_t value, int width, ByteOrder order = ByteOrder::Little) {
    std::string bytes(width, '\0');
    for (int i = 0; i < width; ++i)
        bytes[order == ByteOrder::Big ? width - 1 - i : i] = static_cast<char>(value >> 8 * i);
    return bytes;
}

/// The bytes of a file. Reading past their end throws the `Error` for a truncated file.
struct ByteView {
    std::string_view bytes;
    ByteOrder order = ByteOrder::Little;

    bool holds(std::uint64_t offset, std::uint64_t count) const {
        return offset <= bytes.size() && count <= bytes.size() - offset;
    }

    std::string_view slice(std::uint64_t offset, std::uint64_t count) const {
        if (!holds(offset, count))
            refuseTruncated();
        return bytes.substr(offset, count);
    }

    /// An unsigned number of `width` bytes, 8 at most.
    std::uint64_t number(std::uint64_t offset, int width) const {
        const std::string_view digits = slice(offset, width);
        std::uint64_t value = 0;
        for (int i = 0; i < width; ++i)
            value = value << 8 | static_cast<std::uint8_t>(digits[order == ByteOrder::Big ? i : width - 1 - i]);
        return value;
    }

    /// A whole or floating-point number of the type `T`.
    template <class T>
    T get(std::uint64_t offset) const {
        const std::uint64_t bits = number(offset, sizeof(T));
        if constexpr (std::is_floating_point_v<T>)
            return std::bit_cast<T>(
                static_cast<std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t>>(bits));
        else
            return static_cast<T>(bits);
    }

    /// A field of `count` bytes, up to its first zero byte.
    std::string_view text(std::uint64_t offset, std::uint64_t count) const {
        const std::string_view field = slice(offset, count);
        return field.substr(0, field.find('\0'));
    }

    /// `count` items of `size` bytes. The product cannot overflow, so call this before allocating for a stated count.
    ByteView items(std::uint64_t offset, std::uint64_t count, std::uint64_t size = 1) const {
        if (size != 0 && count > bytes.size() / size)
            refuseTruncated();
        return {slice(offset, count * size), order};
    }
};

/// Reads the fields of a `ByteView` one after another.
struct ByteCursor {
    ByteView view;
    std::uint64_t position = 0;

    bool atEnd() const { return position >= view.bytes.size(); }

    std::string_view take(std::uint64_t count) {
        const std::string_view field = view.slice(position, count);
        position += count;
        return field;
    }

    template <class T>
    T get() {
        return ByteView{take(sizeof(T)), view.order}.get<T>(0);
    }
};

} // namespace gyxel

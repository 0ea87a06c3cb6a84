#pragma once

#include "core/files/bytes/byte_view.h"

#include <optional>
#include <vector>

namespace gyxel {

/// A node of the tree that a DM3 or DM4 file is: a group of tags, or a value. It points into the file.
struct DmTag {
    std::string_view name;
    /// The code of the value's type; 0 for a group.
    std::uint64_t type = 0;
    ByteView value;
    std::vector<DmTag> children;

    /// The first tag at a path such as "ImageData/Dimensions", or an empty group.
    const DmTag& child(std::string_view path) const;
    /// Nothing unless the value is one number.
    std::optional<double> number() const;
    /// The value as UTF-16, given in UTF-8.
    std::string text() const;
};

bool isDm(std::string_view bytes);
/// The root group. Arrays are passed over, not read. Throws `Error`.
DmTag parseDmTags(std::string_view bytes);

} // namespace gyxel

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gyxel {

/// A node of the metadata of an ND2 file.
struct Nd2Node {
    std::string name;
    std::optional<double> number;
    /// Text in UTF-8, or the bytes of an array.
    std::string text;
    std::vector<Nd2Node> children;

    /// The first child of that name, or an empty node.
    const Nd2Node& operator[](std::string_view childName) const;
    /// Entry `index` of a list of flags, which is stored as bytes or as children. A missing entry counts as set.
    bool isSet(std::size_t index) const;
};

/// The one structure in a chunk, in the binary form of version 3. Throws `Error`.
Nd2Node parseNd2Binary(std::string_view bytes);
/// The same for the XML of version 2.
Nd2Node parseNd2Xml(std::string_view xml);

} // namespace gyxel

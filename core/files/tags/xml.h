#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gyxel {

/// An element of an XML document. Names have no namespace prefix, and all text is UTF-8.
struct XmlElement {
    std::string name;
    std::vector<std::pair<std::string, std::string>> attributes;
    std::string text;
    std::vector<XmlElement> children;

    /// Empty if it is missing.
    std::string_view attribute(std::string_view key) const;
    std::optional<double> number(std::string_view key) const;
    /// The first element at a path such as "Image/Pixels", or an element with no name and no content.
    const XmlElement& child(std::string_view path) const;
    /// The children of that name.
    std::vector<const XmlElement*> all(std::string_view childName) const;
};

/// The root element. Accepts Latin-1 that is declared as UTF-8, and ignores what follows the root. Throws `Error` for
/// malformed XML, a document type, more than 200 levels, or a tree beyond the memory budget.
XmlElement parseXml(std::string_view xml);
/// `text` as it must be written in an attribute or an element.
std::string escapeXml(std::string_view text);

} // namespace gyxel

#include "core/files/tags/xml.h"

#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/bytes/byte_view.h"

#include <expat.h>

#include <algorithm>
#include <climits>
#include <memory>

namespace gyxel {
namespace {

struct XmlTree {
    XML_Parser parser = nullptr;
    /// From the root to the current element.
    std::vector<XmlElement> open;
    std::optional<XmlElement> root;
};

std::string withoutPrefix(std::string_view qualified) {
    return std::string(qualified.substr(qualified.find(':') + 1));
}

void startXmlElement(void* data, const XML_Char* name, const XML_Char** attributes) {
    auto& tree = *static_cast<XmlTree*>(data);
    constexpr std::size_t maxDepth = 200;
    if (tree.open.size() >= maxDepth)
        XML_StopParser(tree.parser, XML_FALSE);
    tree.open.push_back({withoutPrefix(name)});
    for (; *attributes; attributes += 2)
        tree.open.back().attributes.emplace_back(withoutPrefix(attributes[0]), attributes[1]);
}

void endXmlElement(void* data, const XML_Char* /*name*/) {
    auto& tree = *static_cast<XmlTree*>(data);
    XmlElement element = std::move(tree.open.back());
    tree.open.pop_back();
    if (tree.open.empty())
        tree.root = std::move(element);
    else
        tree.open.back().children.push_back(std::move(element));
}

} // namespace

std::string_view XmlElement::attribute(std::string_view key) const {
    const auto found = std::ranges::find_if(attributes, [&](const auto& each) { return each.first == key; });
    return found == attributes.end() ? std::string_view() : found->second;
}

std::optional<double> XmlElement::number(std::string_view key) const {
    return parseReal(trim(attribute(key)));
}

const XmlElement& XmlElement::child(std::string_view path) const {
    static const XmlElement missing;
    const std::size_t slash = path.find('/');
    const auto found = std::ranges::find(children, path.substr(0, slash), &XmlElement::name);
    if (found == children.end())
        return missing;
    return slash == std::string_view::npos ? *found : found->child(path.substr(slash + 1));
}

std::vector<const XmlElement*> XmlElement::all(std::string_view childName) const {
    std::vector<const XmlElement*> found;
    for (const XmlElement& each : children) {
        if (each.name == childName)
            found.push_back(&each);
    }
    return found;
}

XmlElement parseXml(std::string_view xml) {
    const auto elements = static_cast<double>(std::ranges::count(xml, '<'));
    checkMemory(elements * sizeof(XmlElement) + 4.0 * static_cast<double>(xml.size()), "the file's XML");
    const std::string text = decodeText(xml);
    const std::string_view document = trim(text).substr(0, INT_MAX);
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate("UTF-8"), XML_ParserFree);
    if (!parser)
        throw std::bad_alloc();
    XmlTree tree{parser.get()};
    XML_SetUserData(parser.get(), &tree);
    XML_SetElementHandler(parser.get(), startXmlElement, endXmlElement);
    XML_SetCharacterDataHandler(parser.get(), [](void* data, const XML_Char* characters, int length) {
        static_cast<XmlTree*>(data)->open.back().text.append(characters, length);
    });
    // A document type can define entities that grow without bound.
    XML_SetStartDoctypeDeclHandler(parser.get(),
                                   [](void* data, const XML_Char*, const XML_Char*, const XML_Char*, int) {
                                       XML_StopParser(static_cast<XmlTree*>(data)->parser, XML_FALSE);
                                   });
    XML_Parse(parser.get(), std::to_address(document.begin()), static_cast<int>(document.size()), XML_TRUE);
    if (!tree.root)
        refuseDamaged("its XML has an error in line " + std::to_string(XML_GetCurrentLineNumber(parser.get())) + ": " +
                      XML_ErrorString(XML_GetErrorCode(parser.get())));
    return std::move(*tree.root);
}

std::string escapeXml(std::string_view text) {
    std::string escaped;
    for (const char character : asUtf8(text)) {
        if (std::string_view("<>&\"'\t\n\r").find(character) != std::string_view::npos)
            escaped += "&#" + std::to_string(character) + ";";
        else
            escaped += static_cast<unsigned char>(character) < ' ' ? ' ' : character; // XML forbids control characters.
    }
    return escaped;
}

} // namespace gyxel

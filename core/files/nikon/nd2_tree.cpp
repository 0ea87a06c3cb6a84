#include "core/files/nikon/nd2_tree.h"

#include "core/base/limits.h"
#include "core/files/bytes/inflater.h"
#include "core/files/bytes/utf16_text.h"
#include "core/files/tags/xml.h"

#include <openssl/evp.h>

#include <algorithm>

namespace gyxel {
namespace {

enum Nd2Code : std::uint8_t {
    Nd2Bool = 1,
    Nd2Int32,
    Nd2UInt32,
    Nd2Int64,
    Nd2UInt64,
    Nd2Double,
    Nd2Pointer,
    Nd2Text,
    Nd2Bytes,
    Nd2Level = 11,
    Nd2Compressed = 76,
};

class Nd2Parser {
public:
    /// Appends the next item to the children of `parent`.
    void readItem(ByteCursor& cursor, Nd2Node& parent, int depth) {
        constexpr int maxDepth = 64;
        constexpr int maxItems = 1 << 20;
        if (depth > maxDepth || ++items_ > maxItems)
            refuseDamaged("its metadata has no end");
        checkMemory(2.0 * items_ * sizeof(Nd2Node), "the file's metadata");
        const auto code = cursor.get<std::uint8_t>();
        const auto nameLength = cursor.get<std::uint8_t>();
        if (code == Nd2Compressed)
            return readCompressed(cursor, parent, depth);
        Nd2Node& node = parent.children.emplace_back(Nd2Node{utf16Name({cursor.take(2 * nameLength)})});
        if (code == Nd2Level) {
            const std::uint64_t count = cursor.get<std::uint32_t>();
            cursor.take(8);
            for (std::uint64_t i = 0; i < count && !cursor.atEnd(); ++i)
                readItem(cursor, node, depth + 1);
            // The offsets of the items follow them.
            cursor.take(8 * count);
        } else if (code == Nd2Text) {
            const std::uint64_t start = cursor.position;
            while (cursor.get<char16_t>() != 0) {
            }
            node.text = utf16Name(cursor.view.items(start, cursor.position - start));
        } else if (code == Nd2Bytes) {
            node.text = cursor.take(cursor.get<std::uint64_t>());
        } else {
            node.number = readNumber(cursor, code);
        }
    }

private:
    static double readNumber(ByteCursor& cursor, std::uint8_t code) {
        switch (code) {
        case Nd2Bool:
            return cursor.get<std::uint8_t>();
        case Nd2Int32:
            return cursor.get<std::int32_t>();
        case Nd2UInt32:
            return cursor.get<std::uint32_t>();
        case Nd2Int64:
            return static_cast<double>(cursor.get<std::int64_t>());
        case Nd2UInt64:
        case Nd2Pointer:
            return static_cast<double>(cursor.get<std::uint64_t>());
        case Nd2Double:
            return cursor.get<double>();
        default:
            refuseDamaged("its metadata holds an unknown type");
        }
    }

    /// All that follows is one zlib stream of further items.
    void readCompressed(ByteCursor& cursor, Nd2Node& parent, int depth) {
        if (std::exchange(hasInflated_, true))
            refuseDamaged("its metadata is compressed twice");
        cursor.take(10);
        const std::string bytes = Inflater(cursor.take(cursor.view.bytes.size() - cursor.position)).readAll();
        for (ByteCursor inner{{bytes}}; !inner.atEnd();) {
            readItem(inner, parent, depth + 1);
            if (depth == 0)
                break;
        }
    }

    int items_ = 0;
    bool hasInflated_ = false;
};

std::string fromNd2Base64(std::string_view text) {
    std::string bytes(text.size(), '\0');
    const int size =
        EVP_DecodeBlock(reinterpret_cast<unsigned char*>(bytes.data()),
                        reinterpret_cast<const unsigned char*>(text.data()), static_cast<int>(text.size()));
    const auto padding = std::ranges::count(text, '=');
    return bytes.substr(0, std::max<std::int64_t>(size - padding, 0));
}

Nd2Node fromNd2Element(const XmlElement& element) {
    const std::string_view type = element.attribute("runtype");
    const std::string_view value = element.attribute("value");
    Nd2Node node{element.name};
    if (type == "bool")
        node.number = value == "true" || value == "1" ? 1 : 0;
    else if (type == "CLxByteArray")
        node.text = fromNd2Base64(value);
    else if (type == "CLxStringW")
        node.text = asUtf8(value.substr(0, 256));
    else
        node.number = element.number("value");
    std::ranges::transform(element.children, std::back_inserter(node.children), fromNd2Element);
    return node;
}

} // namespace

const Nd2Node& Nd2Node::operator[](std::string_view childName) const {
    static const Nd2Node missing;
    const auto found = std::ranges::find(children, childName, &Nd2Node::name);
    return found == children.end() ? missing : *found;
}

bool Nd2Node::isSet(std::size_t index) const {
    if (index < children.size())
        return children[index].number != 0;
    return index >= text.size() || text[index] != 0;
}

Nd2Node parseNd2Binary(std::string_view bytes) {
    Nd2Node chunk;
    ByteCursor cursor{{bytes}};
    Nd2Parser().readItem(cursor, chunk, 0);
    return chunk.children.empty() ? Nd2Node{} : std::move(chunk.children.front());
}

Nd2Node parseNd2Xml(std::string_view xml) {
    const XmlElement root = parseXml(xml);
    return fromNd2Element(root.children.size() == 1 ? root.children.front() : root);
}

} // namespace gyxel

#include "core/files/electron/dm_tags.h"

#include "core/base/limits.h"
#include "core/files/bytes/utf16_text.h"

#include <algorithm>

namespace gyxel {
namespace {

enum DmCode : std::uint64_t {
    DmInt16 = 2,
    DmInt32,
    DmUInt16,
    DmUInt32,
    DmFloat32,
    DmFloat64,
    DmBool,
    DmChar,
    DmOctet,
    DmInt64,
    DmUInt64,
    DmStruct = 15,
    DmString = 18,
    DmArray = 20,
};

/// The structure is always big-endian, in words of 4 bytes in DM3 and of 8 in DM4. Only values follow the header.
class DmParser {
public:
    explicit DmParser(std::string_view bytes) : cursor_{{bytes, ByteOrder::Big}} {
        wordBytes_ = cursor_.get<std::uint32_t>() == 4 ? 8 : 4;
        word(cursor_);
        valueOrder_ = cursor_.get<std::uint32_t>() == 1 ? ByteOrder::Little : ByteOrder::Big;
    }

    void readGroup(DmTag& group, int depth) {
        checkDepth(depth);
        cursor_.take(2);
        const std::uint64_t count = word(cursor_);
        constexpr std::uint64_t shortestTag = 9;
        tagCount_ += count;
        cursor_.view.items(cursor_.position, count, shortestTag);
        cursor_.view.items(0, tagCount_, shortestTag);
        checkMemory(2.0 * static_cast<double>(tagCount_) * sizeof(DmTag), "the file's list of tags");
        for (std::uint64_t i = 0; i < count; ++i)
            readTag(group.children.emplace_back(), depth);
    }

private:
    static void checkDepth(int depth) {
        constexpr int maxDepth = 64;
        if (depth > maxDepth)
            refuseDamaged("its tags are nested without end");
    }

    std::uint64_t word(ByteCursor& cursor) const {
        return wordBytes_ == 8 ? cursor.get<std::uint64_t>() : cursor.get<std::uint32_t>();
    }

    void readTag(DmTag& tag, int depth) {
        constexpr std::uint8_t groupMark = 20;
        constexpr std::uint8_t valueMark = 21;
        const auto mark = cursor_.get<std::uint8_t>();
        tag.name = cursor_.take(cursor_.get<std::uint16_t>());
        if (wordBytes_ == 8)
            word(cursor_);
        if (mark == groupMark)
            return readGroup(tag, depth + 1);
        if (mark != valueMark || cursor_.take(4) != "%%%%")
            refuseDamaged("a tag has no valid start");
        const std::uint64_t words = word(cursor_);
        ByteCursor description{cursor_.view.items(cursor_.position, words, wordBytes_)};
        cursor_.take(description.view.bytes.size());
        tag.type = description.view.number(0, wordBytes_);
        tag.value = {cursor_.take(valueBytes(description, 0)), valueOrder_};
    }

    /// Reads the description of one type.
    std::uint64_t valueBytes(ByteCursor& description, int depth) const {
        checkDepth(depth);
        const auto inFile = [&](std::uint64_t count, std::uint64_t size) {
            return cursor_.view.items(0, count, size).bytes.size();
        };
        switch (word(description)) {
        case DmBool:
        case DmChar:
        case DmOctet:
            return 1;
        case DmInt16:
        case DmUInt16:
            return 2;
        case DmInt32:
        case DmUInt32:
        case DmFloat32:
            return 4;
        case DmFloat64:
        case DmInt64:
        case DmUInt64:
            return 8;
        case DmString:
            return inFile(word(description), 1);
        case DmStruct: {
            // The structure and each field state the length of a name that is never there.
            word(description);
            std::uint64_t size = 0;
            for (std::uint64_t fields = word(description); fields > 0; --fields) {
                word(description);
                size = inFile(size + valueBytes(description, depth + 1), 1);
            }
            return size;
        }
        case DmArray: {
            const std::uint64_t size = valueBytes(description, depth + 1);
            return inFile(word(description), size);
        }
        default:
            refuseDamaged("a tag has an unknown type");
        }
    }

    ByteCursor cursor_;
    int wordBytes_ = 4;
    ByteOrder valueOrder_ = ByteOrder::Little;
    std::uint64_t tagCount_ = 0;
};

} // namespace

const DmTag& DmTag::child(std::string_view path) const {
    static const DmTag missing;
    const std::size_t slash = path.find('/');
    const auto found = std::ranges::find(children, path.substr(0, slash), &DmTag::name);
    if (found == children.end())
        return missing;
    return slash == std::string_view::npos ? *found : found->child(path.substr(slash + 1));
}

std::optional<double> DmTag::number() const {
    switch (type) {
    case DmInt16:
        return value.get<std::int16_t>(0);
    case DmInt32:
        return value.get<std::int32_t>(0);
    case DmInt64:
        return static_cast<double>(value.get<std::int64_t>(0));
    case DmFloat32:
        return value.get<float>(0);
    case DmFloat64:
        return value.get<double>(0);
    case DmBool:
    case DmOctet:
    case DmUInt16:
    case DmUInt32:
    case DmUInt64:
        return static_cast<double>(value.number(0, static_cast<int>(value.bytes.size())));
    default:
        return std::nullopt;
    }
}

std::string DmTag::text() const {
    return utf16Name(value);
}

bool isDm(std::string_view bytes) {
    const ByteView header{bytes, ByteOrder::Big};
    if (!header.holds(0, 20))
        return false;
    const std::uint64_t version = header.number(0, 4);
    return (version == 3 || version == 4) && header.number(version == 3 ? 8 : 12, 4) <= 1;
}

DmTag parseDmTags(std::string_view bytes) {
    DmTag root;
    DmParser(bytes).readGroup(root, 0);
    return root;
}

} // namespace gyxel

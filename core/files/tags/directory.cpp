#include "core/files/tags/directory.h"

#include <array>
#include <climits>
#include <set>

namespace gyxel {
namespace {

enum FieldType { Short = 3, Long = 4, Rational = 5, Float = 11, Double = 12, Long8 = 16 };

int fieldWidth(std::uint64_t type) {
    constexpr std::array widths{0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};
    return type < widths.size() ? widths[type] : 0;
}

int countWidth(int word) {
    return word == 8 ? 8 : 2;
}

} // namespace

TagDirectory::TagDirectory(ByteView file, int word, std::uint64_t offset)
    : file_(file), word_(word), offset_(offset), count_(file.number(offset, countWidth(word))) {
    constexpr std::uint64_t maxTags = 4096;
    if (offset < 8 || count_ > maxTags)
        refuseDamaged("a page has no valid list of tags");
}

TagDirectory TagDirectory::first(std::string_view file) {
    const ByteView view{file, file.starts_with("MM") ? ByteOrder::Big : ByteOrder::Little};
    constexpr std::uint64_t bigTiff = 43;
    const int word = view.number(2, 2) == bigTiff ? 8 : 4;
    const std::uint64_t offset = view.number(word, word);
    if (offset == 0)
        refuseTruncated();
    return {view, word, offset};
}

std::vector<TagDirectory> TagDirectory::all(std::string_view file) {
    constexpr Tag firstPrivateTag{32768};
    std::vector<TagDirectory> pages{first(file)};
    std::set<std::uint64_t> seen{pages.front().offset_};
    for (std::uint64_t listed = 0;;) {
        const TagDirectory page = pages.back();
        for (std::uint64_t i = 0; i < page.count_; ++i) {
            const auto tag = static_cast<Tag>(page.file_.number(page.entry(i), 2));
            const std::size_t bytes = tag < firstPrivateTag ? page.valueOf(page.entry(i)).size() : 0;
            listed += 1 + (tag == Tag::StripOffsets || tag == Tag::TileOffsets ? bytes : 0);
        }
        // Pages that share their tags or their list of strips could make a small file take very long.
        if (listed > file.size())
            refuseDamaged("its pages overlap");
        const std::uint64_t next = page.file_.number(page.entry(page.count_), page.word_);
        if (next == 0)
            return pages;
        if (!seen.insert(next).second)
            refuseDamaged("its list of pages has a loop");
        pages.push_back({page.file_, page.word_, next});
    }
}

std::uint64_t TagDirectory::entry(std::uint64_t index) const {
    return offset_ + countWidth(word_) + index * (4 + 2 * word_);
}

std::optional<std::uint64_t> TagDirectory::find(Tag tag) const {
    for (std::uint64_t i = 0; i < count_; ++i) {
        if (file_.number(entry(i), 2) == static_cast<std::uint64_t>(tag))
            return entry(i);
    }
    return std::nullopt;
}

std::string_view TagDirectory::valueOf(std::uint64_t entry) const {
    const std::uint64_t count = file_.number(entry + 4, word_);
    const std::uint64_t size = std::min<std::uint64_t>(count, UINT64_MAX / 8) * fieldWidth(file_.number(entry + 2, 2));
    const std::uint64_t field = entry + 4 + word_;
    return file_.slice(size <= static_cast<std::uint64_t>(word_) ? field : file_.number(field, word_), size);
}

ByteView TagDirectory::raw(Tag tag) const {
    const auto found = find(tag);
    return {found ? valueOf(*found) : std::string_view(), file_.order};
}

std::string_view TagDirectory::text(Tag tag) const {
    const ByteView value = raw(tag);
    return value.text(0, value.bytes.size());
}

std::optional<double> TagDirectory::number(Tag tag) const {
    const ByteView value = raw(tag);
    if (value.bytes.empty())
        return std::nullopt;
    switch (const std::uint64_t type = file_.number(*find(tag) + 2, 2)) {
    case Short:
    case Long:
    case Long8:
        return static_cast<double>(value.number(0, fieldWidth(type)));
    case Rational:
        if (value.number(4, 4) == 0)
            return std::nullopt;
        return static_cast<double>(value.number(0, 4)) / static_cast<double>(value.number(4, 4));
    case Float:
        return value.get<float>(0);
    case Double:
        return value.get<double>(0);
    default:
        return std::nullopt;
    }
}

std::vector<std::uint64_t> TagDirectory::integers(Tag tag) const {
    const ByteView value = raw(tag);
    if (value.bytes.empty())
        return {};
    const int width = fieldWidth(file_.number(*find(tag) + 2, 2));
    std::vector<std::uint64_t> numbers(value.bytes.size() / width);
    for (std::size_t i = 0; i < numbers.size(); ++i)
        numbers[i] = value.number(i * width, width);
    return numbers;
}

int TagDirectory::integer(Tag tag, int fallback) const {
    const double value = number(tag).value_or(-1);
    return value >= 0 && value <= INT_MAX ? static_cast<int>(value) : fallback;
}

bool isTiff(std::string_view bytes) {
    using namespace std::string_view_literals;
    const std::string_view start = bytes.substr(0, 4);
    return start == "II*\0"sv || start == "MM\0*"sv || start == "II+\0"sv || start == "MM\0+"sv;
}

int exifOrientation(std::string_view block) {
    try {
        const double orientation = TagDirectory::first(block).number(Tag::Orientation).value_or(1);
        return orientation >= 1 && orientation <= 8 ? static_cast<int>(orientation) : 1;
    } catch (const Error&) {
        return 1;
    }
}

} // namespace gyxel

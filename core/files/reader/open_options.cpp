#include "core/files/reader/open_options.h"

#include "core/base/limits.h"
#include "core/base/text.h"

#include <algorithm>
#include <climits>
#include <set>

namespace gyxel {
namespace {

/// One option as it was typed.
struct OptionText {
    std::string word;
    /// How to write it, for messages.
    std::string_view form;

    [[noreturn]] void refuse() const {
        throw UsageError("the option '" + word + "' is not understood; write " + std::string(form));
    }

    int number(std::string_view digits, int minimum, std::int64_t maximum = INT_MAX - 1) const {
        const auto value = parseInteger(trim(digits));
        if (!value || *value < minimum || *value > maximum)
            refuse();
        return static_cast<int>(*value);
    }
};

cv::Range parseRange(const std::string& word, std::string_view value) {
    const OptionText option{word, "the first position and the one after the last, counted from 0, as in x=100:612"};
    const std::vector<std::string> ends = splitText(value, ':');
    if (ends.size() != 2)
        option.refuse();
    const int start = option.number(ends[0], 0);
    return {start, option.number(ends[1], start + 1)};
}

RawLayout parseRawLayout(const std::string& word, std::string_view value) {
    const OptionText option{word, "the size and the type, as in raw=400x400x400:uint16, and after them :big for "
                                  "big-endian and :512 to skip 512 bytes"};
    const std::vector<std::string> fields = splitText(lowerCase(value), ':');
    const std::vector<std::string> sides = splitText(fields.front(), 'x');
    if (fields.size() < 2 || fields.size() > 4 || sides.size() < 2 || sides.size() > 3)
        option.refuse();
    RawLayout layout{{option.number(sides[0], 1, maxSide), option.number(sides[1], 1, maxSide)},
                     sides.size() == 3 ? option.number(sides[2], 1, maxSide) : 1,
                     fields[1]};
    if (std::ranges::count(RawLayout::types, layout.type) == 0)
        throw UsageError("'" + layout.type + "' is not a type of raw samples; use " +
                         join({RawLayout::types.begin(), RawLayout::types.end()}, ", "));
    std::set<bool> seen;
    for (std::size_t i = 2; i < fields.size(); ++i) {
        const bool isOrder = fields[i] == "big" || fields[i] == "little";
        const std::int64_t offset = parseInteger(fields[i]).value_or(-1);
        if (!seen.insert(isOrder).second || (!isOrder && offset < 0))
            option.refuse();
        if (isOrder)
            layout.order = fields[i] == "big" ? ByteOrder::Big : ByteOrder::Little;
        else
            layout.offset = offset;
    }
    return layout;
}

/// Returns the name of the option.
std::string applyOption(const std::string& word, OpenOptions& options) {
    const std::size_t sign = word.find('=');
    const bool isNumber = parseInteger(word).has_value();
    std::string key = isNumber ? "series" : std::string(trim(word.substr(0, sign)));
    const std::string value = sign == std::string::npos ? word : word.substr(sign + 1);
    if (key == "series")
        options.series = OptionText{word, "a number from 1, as in series=2"}.number(value, 1) - 1;
    else if (key == "level")
        options.level = OptionText{word, "a number from 0, as in level=1"}.number(value, 0);
    else if (key == "x" || key == "y" || key == "z")
        (key == "x" ? options.x : key == "y" ? options.y : options.z) = parseRange(word, value);
    else if (key == "raw")
        options.raw = parseRawLayout(word, value);
    else if (word == "volume" || word == "stack")
        (word == "volume" ? options.isVolume : options.isStack) = true;
    else
        OptionText{word, "series=, level=, x=, y=, z=, raw=, volume or stack, with commas between them"}.refuse();
    return key;
}

std::string rawLayoutText(const RawLayout& layout) {
    return "raw=" + std::to_string(layout.size.width) + "x" + std::to_string(layout.size.height) +
           (layout.slices > 1 ? "x" + std::to_string(layout.slices) : "") + ":" + layout.type +
           (layout.order == ByteOrder::Big ? ":big" : "") +
           (layout.offset > 0 ? ":" + std::to_string(layout.offset) : "");
}

bool pathExists(const std::filesystem::path& path) {
    std::error_code ignored;
    return exists(symlink_status(path, ignored));
}

} // namespace

int RawLayout::sampleBytes() const {
    return type.ends_with('8') ? 1 : type.ends_with("16") ? 2 : type.ends_with("32") ? 4 : 8;
}

OpenOptions OpenOptions::parse(std::string_view text, const OpenOptions& defaults) {
    OpenOptions options = defaults;
    std::set<std::string> seen;
    for (const std::string& word : splitText(text, ',')) {
        if (trim(word).empty())
            continue;
        if (const std::string key = applyOption(std::string(trim(word)), options); !seen.insert(key).second)
            throw UsageError("the option '" + key + "' is given twice; remove one");
    }
    return options;
}

std::string OpenOptions::text() const {
    std::vector<std::string> words;
    if (series)
        words.push_back(std::to_string(*series + 1));
    if (isStack)
        words.emplace_back("stack");
    if (raw)
        words.push_back(rawLayoutText(*raw));
    if (level > 0)
        words.push_back("level=" + std::to_string(level));
    for (const auto& [axis, range] : {std::pair("x=", x), {"y=", y}, {"z=", z}}) {
        if (range != cv::Range::all())
            words.push_back(axis + std::to_string(range.start) + ":" + std::to_string(range.end));
    }
    if (isVolume)
        words.emplace_back("volume");
    return join(words, ",");
}

std::string FileName::text() const {
    const std::string suffix = options.text();
    return suffix.empty() ? path.string() : path.string() + "#" + suffix;
}

FileName splitOptions(const std::filesystem::path& written) {
    const std::string text = written.string();
    const std::size_t mark = text.rfind('#');
    if (mark == std::string::npos || mark == 0 || text.find('/', mark) != std::string::npos || pathExists(written))
        return {written};
    const std::filesystem::path path = text.substr(0, mark);
    try {
        return {path, OpenOptions::parse(std::string_view(text).substr(mark + 1))};
    } catch (const UsageError& error) {
        if (pathExists(path))
            throw UsageError(text + ": " + error.what());
        return {written};
    }
}

} // namespace gyxel

#include "core/files/arrays/header_text.h"

#include "core/base/text.h"
#include "core/files/bytes/byte_view.h"

#include <algorithm>

namespace gyxel {
namespace {

constexpr std::int64_t maxDataFiles = 1 << 17;

} // namespace

std::string_view withoutByteOrderMark(std::string_view text) {
    return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

std::string_view takeLine(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line.ends_with('\r') ? line.substr(0, line.size() - 1) : line;
}

std::string_view takeWord(std::string_view& text, std::string_view separators) {
    text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
    const std::string_view word = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(word.size());
    return word;
}

std::vector<std::string> wordsOf(std::string_view text, std::string_view separators) {
    constexpr std::size_t maxWords = 256;
    std::vector<std::string> words;
    for (std::string_view word = takeWord(text, separators); !word.empty(); word = takeWord(text, separators)) {
        if (words.size() == maxWords)
            refuseDamaged("a line of its header is too long");
        words.emplace_back(word);
    }
    return words;
}

std::int64_t wholeNumberOf(std::string_view word, std::string_view field) {
    const auto number = parseInteger(trim(word));
    if (!number)
        refuseDamaged("'" + std::string(field) + "' is missing, or no whole number");
    return *number;
}

std::optional<double> realNumberOf(std::string_view word, std::string_view field) {
    const auto number = parseReal(word);
    if (!number && !word.empty() && lowerCase(word).find("nan") == std::string::npos)
        throw Error("'" + std::string(field) +
                    "' in its header is no number; write it with a decimal point and no unit");
    return number;
}

std::vector<std::string> numberedFileNames(std::string_view text) {
    const std::vector<std::string> words = wordsOf(text);
    if (words.size() < 4 || words[0].find('%') == std::string::npos || !parseInteger(words[1]))
        return {};
    const std::string& pattern = words[0];
    const std::size_t sign = pattern.find('%');
    const std::size_t letter = pattern.find_first_not_of("0123456789", sign + 1);
    const auto numberAt = [&](int word) {
        return std::clamp<std::int64_t>(wholeNumberOf(words[word], "the numbers of the data files"), -1'000'000'000,
                                        1'000'000'000);
    };
    const std::int64_t first = numberAt(1);
    const std::int64_t step = numberAt(3);
    const std::int64_t count = step == 0 ? 0 : (numberAt(2) - first) / step + 1;
    constexpr std::size_t longestName = 255;
    if (letter > sign + 3 || (pattern[letter] != 'd' && pattern[letter] != 'i') || count < 1 || count > maxDataFiles ||
        pattern.size() > longestName)
        refuseDamaged("the pattern of its data files makes no sense");
    const auto width = static_cast<std::size_t>(parseInteger(pattern.substr(sign + 1, letter - sign - 1)).value_or(0));
    std::vector<std::string> names;
    for (std::int64_t i = 0; i < count; ++i) {
        std::string digits = std::to_string(first + i * step);
        digits.insert(0, width - std::min(width, digits.size()), pattern[sign + 1] == '0' ? '0' : ' ');
        names.push_back(pattern.substr(0, sign).append(digits).append(pattern.substr(letter + 1)));
    }
    return names;
}

std::vector<std::string> listedFileNames(std::string_view text) {
    std::vector<std::string> names;
    while (!text.empty() && std::ssize(names) <= maxDataFiles) {
        if (const std::string_view name = trim(takeLine(text)); !name.empty())
            names.emplace_back(name);
    }
    if (names.empty() || !text.empty())
        refuseDamaged("its list of data files is empty or too long");
    return names;
}

} // namespace gyxel

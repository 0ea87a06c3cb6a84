#include "core/files/csv_numbers.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

void replaceEach(std::string& text, std::string_view from, char to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + 1))
        text.replace(at, from.size(), 1, to);
}

/// Whether `digits` is like 1.234.567, with `separator` in the place of the points.
bool isGroupedInThrees(std::string_view digits, char separator) {
    const std::vector<std::string> groups = splitText(digits, separator);
    const auto isGroup = [&](const std::string& group) {
        const bool isFirst = &group == groups.data();
        return group.find_first_not_of("0123456789") == std::string::npos &&
               (isFirst ? !group.empty() && group.size() <= 3 && group[0] != '0' : group.size() == 3);
    };
    return std::ranges::all_of(groups, isGroup);
}

} // namespace

std::optional<double> plainCsvNumber(std::string text) {
    if (text.starts_with("−"))
        text.replace(0, std::string_view("−").size(), "-");
    const std::string word = lowerCase(text);
    if (word.empty() || word == "nan" || word == "na" || word == "n/a" || word == "#n/a")
        return std::nan("");
    if (word == "inf" || word == "infinity" || word == "-inf" || word == "-infinity")
        return word.front() == '-' ? -HUGE_VAL : HUGE_VAL;
    return parseReal(text);
}

std::optional<double> csvNumber(std::string text, DecimalMark mark) {
    constexpr std::size_t longestNumber = 400;
    if (text.size() > longestNumber)
        return std::nullopt;
    const char decimal = mark == DecimalMark::Point ? '.' : ',';
    const char thousands = mark == DecimalMark::Point ? ',' : '.';
    replaceEach(text, "−", '-');
    for (const char* separator : {"\u00A0", "\u202F", " ", "'", "’"})
        replaceEach(text, separator, thousands);
    if (text.find(thousands) != std::string::npos) {
        const std::size_t begin = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
        const std::size_t end = std::min(text.find(decimal), text.size());
        if (text.rfind(thousands) > end || !isGroupedInThrees(text.substr(begin, end - begin), thousands))
            return std::nullopt;
        std::erase(text, thousands);
    }
    std::ranges::replace(text, decimal, '.');
    return plainCsvNumber(std::move(text));
}

} // namespace gyxel

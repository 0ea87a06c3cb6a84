#include "core/files/bytes/json_text.h"

#include "core/files/bytes/byte_view.h"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace gyxel {
namespace {

/// The depth is checked here, since with a callback the library takes quadratic time on a list of objects.
std::string asStrictJson(std::string_view text) {
    constexpr int maxDepth = 64;
    std::string strict;
    int depth = 0;
    for (bool isInString = false; !text.empty();) {
        std::string_view piece = text.substr(0, isInString && text.front() == '\\' ? 2 : 1);
        std::string_view quote;
        if (piece == "\"") {
            isInString = !isInString;
        } else if (!isInString) {
            depth += int{piece == "[" || piece == "{"} - int{piece == "]" || piece == "}"};
            if (depth > maxDepth)
                refuseDamaged("its JSON is nested more than " + std::to_string(maxDepth) + " levels deep");
            for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
                if (text.starts_with(word)) {
                    piece = word;
                    quote = "\"";
                }
            }
        }
        strict.append(quote).append(piece).append(quote);
        text.remove_prefix(piece.size());
    }
    return strict;
}

} // namespace

nlohmann::json parseForeignJson(std::string_view text) {
    const std::string strict = asStrictJson(text);
    try {
        return nlohmann::json::parse(strict);
    } catch (const nlohmann::json::parse_error& error) {
        if (error.byte > strict.size())
            refuseTruncated();
        const auto line = 1 + std::ranges::count(std::string_view(strict).substr(0, error.byte - 1), '\n');
        refuseDamaged("its JSON has an error in line " + std::to_string(line));
    } catch (const nlohmann::json::out_of_range&) {
        refuseDamaged("its JSON holds a number that is too large");
    }
}

const nlohmann::json& memberOf(const nlohmann::json& object, const char* name) {
    static const nlohmann::json null;
    const auto found = object.find(name);
    return found == object.end() ? null : *found;
}

} // namespace gyxel

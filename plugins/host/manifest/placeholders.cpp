#include "plugins/host/manifest/placeholders.h"

#include "core/base/error.h"

namespace gyxel {
namespace {

/// The name in the placeholder with which `text` starts; empty if it starts with none.
std::string_view leadingPlaceholder(std::string_view text) {
    if (text.size() < 3 || text[0] != '{' || text[1] < 'a' || text[1] > 'z')
        return {};
    const std::size_t end = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.", 1);
    return end != std::string_view::npos && text[end] == '}' ? text.substr(1, end - 1) : std::string_view();
}

} // namespace

std::optional<std::string> fillPlaceholders(std::string_view argument, const Placeholders& values) {
    std::string filled;
    bool complete = true;
    while (!argument.empty()) {
        const std::string_view name = leadingPlaceholder(argument);
        const std::string_view inner = argument[0] == '{' ? leadingPlaceholder(argument.substr(1)) : "";
        if (!inner.empty() && argument.substr(inner.size() + 3).starts_with('}')) {
            filled += argument.substr(1, inner.size() + 2);
            argument.remove_prefix(inner.size() + 4);
        } else if (!name.empty()) {
            const auto found = values.find(name);
            if (found == values.end())
                throw UsageError("the command holds {" + std::string(name) +
                                 "}, which is no port or parameter; declare it, or double the braces to keep them");
            complete = complete && found->second;
            filled += found->second.value_or("");
            argument.remove_prefix(name.size() + 2);
        } else {
            filled += argument[0];
            argument.remove_prefix(1);
        }
    }
    return complete ? std::optional(filled) : std::nullopt;
}

} // namespace gyxel

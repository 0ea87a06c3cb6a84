#include "plugins/host/manifest/placeholders.h"

#include "core/base/error.h"
#include "core/base/text.h"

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

Placeholders pagePlaceholders(const Calibration& calibration, const Axes& axes, int page) {
    const Position at = axes.positionOf(page);
    return {{"pixel.width", formatNumber(calibration.pixelWidth)},
            {"pixel.height", formatNumber(calibration.pixelHeight)},
            {"pixel.depth", formatNumber(calibration.pixelDepth.value_or(0))},
            {"pixel.unit", calibration.unit},
            {"frame.interval", formatNumber(calibration.frameInterval.value_or(0))},
            {"stack.channels", std::to_string(axes.channelCount())},
            {"stack.slices", std::to_string(axes.slices)},
            {"stack.frames", std::to_string(axes.frames)},
            {"page.channel", std::to_string(at.channel)},
            {"page.slice", std::to_string(at.slice)},
            {"page.frame", std::to_string(at.frame)},
            {"channel.name", axes.channels.empty() ? "" : axes.channels[at.channel]}};
}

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
                throw UsageError(
                    "the command holds {" + std::string(name) +
                    "}, which is not a port or a parameter; declare it, or double the braces to keep them");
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

#include "core/values/axes.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>
#include <tuple>

namespace gyxel {
namespace {

bool pairsByPage(const Axes& own, const Axes& other) {
    return own.pageCount() == other.pageCount() && own.frames == 1 &&
           (own.channelCount() == 1 || own.channelCount() == other.channelCount());
}

bool serves(const Axes& own, const Axes& common) {
    const auto fits = [](int length, int whole) { return length == 1 || length == whole; };
    return pairsByPage(own, common) || (fits(own.channelCount(), common.channelCount()) &&
                                        fits(own.slices, common.slices) && fits(own.frames, common.frames));
}

} // namespace

Position Axes::positionOf(int page) const {
    const int plane = page / channelCount();
    return {page % channelCount(), plane % slices, plane / slices};
}

int Axes::pageAt(Position position) const {
    const auto along = [](int length, int index) { return length == 1 ? 0 : index; };
    return (along(frames, position.frame) * slices + along(slices, position.slice)) * channelCount() +
           along(channelCount(), position.channel);
}

int Axes::pageServing(const Axes& common, int page) const {
    return pageCount() == common.pageCount() ? page : pageAt(common.positionOf(page));
}

std::string Axes::describe() const {
    std::vector<std::string> parts;
    for (const auto& [length, noun] :
         {std::pair(channelCount(), " channels"), {slices, " slices"}, {frames, " frames"}}) {
        if (length > 1)
            parts.push_back(std::to_string(length) + noun);
    }
    return parts.empty() ? "1 page" : join(parts, ", ");
}

std::string Axes::describePosition(int page) const {
    const auto [channel, slice, frame] = positionOf(page);
    std::vector<std::string> parts;
    if (channelCount() > 1)
        parts.push_back("channel " + (channels[channel].empty() ? std::to_string(channel + 1) : channels[channel]));
    if (slices > 1)
        parts.push_back("slice " + std::to_string(slice + 1));
    if (frames > 1)
        parts.push_back("frame " + std::to_string(frame + 1));
    return join(parts, ", ");
}

Axes commonAxes(const std::vector<Axes>& inputs) {
    if (inputs.empty())
        return {};
    const Axes& fullest = *std::ranges::max_element(inputs, {}, [](const Axes& axes) {
        return std::tuple(axes.pageCount(), axes.frames > 1, !axes.channels.empty());
    });
    Axes common = fullest;
    for (const Axes& own : inputs) {
        if (pairsByPage(own, fullest))
            continue;
        if (common.channelCount() == 1 && own.channelCount() > 1)
            common.channels = own.channels;
        common.slices = common.slices == 1 ? own.slices : common.slices;
        common.frames = common.frames == 1 ? own.frames : common.frames;
    }
    common.isVolume = common.slices > 1 && std::ranges::any_of(inputs, &Axes::isVolume);
    if (double(common.channelCount()) * common.slices * common.frames > 1 << 30)
        throw Error("the inputs combine into too many pages; say what their pages are with set_axes");
    for (const Axes& own : inputs) {
        if (!serves(own, common))
            throw Error("one input has " + own.describe() + " and another " + common.describe() +
                        "; give stacks of one length, say what their pages are with set_axes, or pick a page with "
                        "the page operator");
    }
    return common;
}

} // namespace gyxel

#include "operators/general/stacks/rearrangement.h"

#include "core/base/error.h"
#include "core/files/tags/annotation.h"
#include "operators/common/same_kind.h"
#include "operators/common/samples.h"

#include <algorithm>
#include <cmath>

namespace gyxel::general {
namespace {

std::array<int, 3> completeLengths(const Axes& axes, const AxisLengths& given) {
    std::array lengths{given[0].value_or(axes.channelCount()), given[1].value_or(axes.slices),
                       given[2].value_or(axes.frames)};
    const double product = 1.0 * lengths[0] * lengths[1] * lengths[2];
    if (product == axes.pageCount())
        return lengths;
    for (const int axis : {1, 2, 0}) {
        if (const double others = product / lengths[axis]; !given[axis] && std::fmod(axes.pageCount(), others) == 0) {
            lengths[axis] = static_cast<int>(axes.pageCount() / others);
            return lengths;
        }
    }
    throw Error(
        "these axes do not fit the image; give channels, slices and frames whose product is its number of pages, " +
        std::to_string(axes.pageCount()));
}

/// An image on `axes`, in which each position has the page of `image` at `sourcePage(position)`.
template <class SourcePage>
Image gatherPages(const Image& image, const Axes& axes, const SourcePage& sourcePage) {
    std::vector<cv::Mat> pages(axes.pageCount());
    for (int page = 0; page < axes.pageCount(); ++page)
        pages[page] = image.pixels(sourcePage(axes.positionOf(page)));
    return image.withPages(std::move(pages), axes);
}

} // namespace

Image withAxisLengths(const Image& image, const AxisLengths& lengths, AxisOrder order) {
    const std::array<int, 3> length = completeLengths(image.axes(), lengths);
    Axes axes{image.channels(), length[1], length[2], image.isVolume()};
    if (length[0] != axes.channelCount())
        axes.channels = length[0] > 1 ? numberedChannels(length[0]) : std::vector<std::string>();
    return gatherPages(image, axes, [&](Position position) {
        const std::array index{position.channel, position.slice, position.frame};
        return index[order[0]] + length[order[0]] * (index[order[1]] + length[order[1]] * index[order[2]]);
    });
}

Image sliceOf(const Image& image, int slice) {
    const Axes& axes = image.axes();
    return gatherPages(image, {axes.channels, 1, axes.frames},
                       [&](Position at) { return axes.pageAt({at.channel, slice, at.frame}); });
}

Image frameOf(const Image& image, int frame) {
    const Axes& axes = image.axes();
    return gatherPages(image, {axes.channels, axes.slices, 1, axes.isVolume},
                       [&](Position at) { return axes.pageAt({at.channel, at.slice, frame}); });
}

std::optional<Axes> concatenatedAxes(const Axes& first, const Axes& second) {
    if (first.channels != second.channels)
        return std::nullopt;
    if (first.frames == 1 && second.frames == 1)
        return Axes{first.channels, first.slices + second.slices, 1, first.isVolume || second.isVolume};
    if (first.slices == second.slices)
        return Axes{first.channels, first.slices, first.frames + second.frames, first.isVolume || second.isVolume};
    return std::nullopt;
}

Image concatenated(const Image& first, const Image& second) {
    if (first.pixels().channels() != second.pixels().channels())
        throw Error("one image is grey and the other colour; run to_grey on the colour one first");
    std::vector<cv::Mat> pages = first.pages();
    pages.insert(pages.end(), second.pages().begin(), second.pages().end());
    for (cv::Mat& page : pages)
        page = widened(page, std::max(first.pixels().depth(), second.pixels().depth()));
    const bool alike = first.kind() == second.kind() && first.rule() == second.rule();
    return alike ? first.withPages(pages, Axes::plain(static_cast<int>(pages.size()))) : withIntensities(first, pages);
}

} // namespace gyxel::general

#include "core/operator/declare.h"
#include "operators/common/samples.h"
#include "operators/general/channels/channels.h"
#include "operators/general/family.h"

namespace gyxel::general {
namespace {

constexpr Choice<BackgroundColour> backgrounds[]{{"auto", BackgroundColour::Automatic},
                                                 {"black", BackgroundColour::Black},
                                                 {"white", BackgroundColour::White},
                                                 {"commonest", BackgroundColour::Commonest},
                                                 {"none", BackgroundColour::None}};

std::vector<Value> runChannels(Call& call) {
    if (call.image().kind() == Kind::Colour && call.image().channels().empty()) {
        const auto [red, green, blue] = splitColours(call.image());
        return results(red, green, blue);
    }
    const std::size_t count = channelNames(call.image()).size();
    if (count != 3)
        call.note("The image has " + std::to_string(count) + " channels, so " +
                  (count > 3 ? "only the first three are given; the channel operator picks any."
                             : "the remaining outputs are black."));
    const Image first = channelOf(call.image(), 0);
    const auto blank = [](const cv::Mat& page) { return zeroPixels(page.size(), page.type()); };
    const auto nth = [&](std::size_t index) {
        return index < count ? channelOf(call.image(), index) : first.withPages(mapPages(first, blank));
    };
    return results(first, nth(1), nth(2));
}

std::vector<Value> runMergeChannels(Call& call) {
    std::vector<cv::Mat> planes(3);
    for (std::size_t i = 0; i < planes.size(); ++i) {
        if (call.has(i))
            call.requireSameSize(0, i);
        planes[i] = call.has(i) ? call.pixels(i) : zeroPixels(call.image().size(), call.pixels().type());
    }
    return results(Image::colour(mergeChannels(planes)));
}

std::vector<Value> runLabelsFromColours(Call& call) {
    return results(labelsFromColours(call.image(), call.choice("background", backgrounds), call.progress()));
}

} // namespace

void declareChannels(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "channels",
        .help = "Splits a colour image into red, green and blue. For a multi-channel file it gives the first three "
                "channels.",
        .aliases = {"Split Channels"},
        .inputs = {ports::image("image")},
        .outputs = {ports::image("red"), ports::image("green"), ports::image("blue")},
        .pages = Pages::Whole,
        .run = runChannels,
        .tiling = tiles::pointwise(),
    });
    registry.add({
        .id = "channel",
        .help = "Picks one channel of a colour image or of a multi-channel file, with all its pages.",
        .aliases = {"Make Substack", "Extract Channel"},
        .inputs = {ports::image("image")},
        .parameters =
            {text("channel", "1").about("Its number from 1, or its name: red, green, blue, or as in the file.")},
        .outputs = {ports::image("picked")},
        .pages = Pages::Whole,
        .run =
            [](Call& call) {
                return results(channelOf(call.image(), findChannel(call.image(), call.text("channel"))));
            },
        .tiling = tiles::pointwise(),
    });
    registry.add({
        .id = "merge_channels",
        .help = "Makes a colour image from two or three grey ones, in the widest of their sample types.",
        .aliases = {"Merge Channels", "Stack to RGB"},
        .inputs = {ports::grey("red"), ports::grey("green"), ports::grey("blue").optional()},
        .outputs = {ports::image("colour")},
        .pages = Pages::Pointwise,
        .run = runMergeChannels,
        .tiling = tiles::pointwise(),
    });
    registry.add({
        .id = "labels_from_colours",
        .help = "Gives each colour or grey value of a painted image a label. Labels are numbered in raster order of "
                "their first pixels, and a colour has the same label on every page.",
        .aliases = {"RGB to Labels", "Remap Labels"},
        .inputs = {ports::image("image")},
        .parameters =
            {choice("background", backgrounds)
                 .about(
                     "The colour that becomes 0; auto is black if there is any, and otherwise the commonest colour.")},
        .outputs = {ports::labels("labels")},
        .pages = Pages::Whole,
        .run = runLabelsFromColours,
    });
}

} // namespace gyxel::general

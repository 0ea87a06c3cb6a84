#include "core/base/text.h"
#include "core/operator/declare.h"
#include "operators/common/same_kind.h"
#include "operators/common/samples.h"
#include "operators/general/declarations.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <map>

namespace gyxel {
namespace {

/// A grey image may be a colour file whose channels were equal, so each of the three names gives it back.
std::vector<std::string> channelNames(const Image& image) {
    return image.channels().empty() ? std::vector<std::string>{"red", "green", "blue"} : image.channels();
}

Image channelOf(const Image& image, std::size_t index) {
    if (const std::size_t count = image.channels().size(); count > 0) {
        std::vector<cv::Mat> pages;
        for (std::size_t page = index; page < image.pages().size(); page += count)
            pages.push_back(image.pages()[page]);
        return image.withPages(std::move(pages)).withChannels({});
    }
    if (image.kind() != Kind::Colour)
        return image;
    return withIntensities(image, mapPages(image, [&](const cv::Mat& page) {
                               cv::Mat plane = newPixels(page.size(), page.depth());
                               cv::extractChannel(page, plane, static_cast<int>(index));
                               return plane;
                           }));
}

std::vector<Value> runChannel(Call& call) {
    const std::vector<std::string> names = channelNames(call.image());
    const std::string wanted = lowerCase(trim(call.text("channel")));
    const auto named = std::ranges::find(names, wanted, lowerCase);
    const std::int64_t index = named != names.end() ? named - names.begin() : parseInteger(wanted).value_or(0) - 1;
    if (index < 0 || index >= std::ssize(names))
        throw Error("the image has no channel '" + call.text("channel") + "'; give a number from 1 to " +
                    std::to_string(names.size()) + ", or one of " + join(names, ", "));
    return results(channelOf(call.image(), index));
}

std::vector<Value> runChannels(Call& call) {
    const std::size_t count = channelNames(call.image()).size();
    if (count != 3)
        call.notice("The image has " + std::to_string(count) + " channels, so " +
                    (count > 3 ? "only the first three are given; the channel operator picks any."
                               : "the outputs beyond them are black."));
    const Image first = channelOf(call.image(), 0);
    const auto blank = [](const cv::Mat& page) { return zeroPixels(page.size(), page.type()); };
    const auto nth = [&](std::size_t index) {
        return index < count ? channelOf(call.image(), index) : first.withPages(mapPages(first, blank));
    };
    return results(first, nth(1), nth(2));
}

std::vector<Value> runMergeChannels(Call& call) {
    std::vector<cv::Mat> planes(3, zeroPixels(call.image().size(), CV_8U));
    for (std::size_t i = 0; i < planes.size() && call.has(i); ++i) {
        call.requireSameSize(0, i);
        planes[i] = call.pixels(i);
    }
    const int depth = std::ranges::max(planes, {}, &cv::Mat::depth).depth();
    for (cv::Mat& plane : planes)
        plane = widened(plane, depth);
    cv::Mat colour = newPixels(call.image().size(), CV_MAKETYPE(depth, 3));
    cv::merge(planes, colour);
    return results(Image::colour(colour));
}

using SampleTriple = std::array<double, 3>;

void forEachColour(const Image& image, Progress& progress, const std::function<void(const SampleTriple&)>& visit) {
    cv::Mat row;
    for (const cv::Mat& page : image.pages()) {
        const int step = page.channels() / 2;
        for (int y = 0; y < page.rows; ++y) {
            progress.check();
            page.row(y).convertTo(row, CV_64F);
            for (int x = 0; x < page.cols; ++x) {
                const double* samples = row.ptr<double>(0, x);
                visit({samples[0], samples[step], samples[2 * step]});
            }
        }
    }
}

enum class Ground { Automatic, Black, White, Commonest, None };

std::vector<Value> runLabelsFromColours(Call& call) {
    const Image& image = call.image();
    std::ranges::for_each(image.pages(), requireFinite);
    std::map<SampleTriple, std::int64_t> areas;
    forEachColour(image, call.progress(), [&](const SampleTriple& colour) { ++areas[colour]; });

    const auto ground = call.choice<Ground>("background");
    const double white = nominalRange(image.type()).most;
    std::map<SampleTriple, int> labels;
    if (ground == Ground::Black || (ground == Ground::Automatic && areas.contains({0, 0, 0})))
        labels[{0, 0, 0}] = 0;
    else if (ground == Ground::White)
        labels[{white, white, white}] = 0;
    else if (ground != Ground::None)
        labels[std::ranges::max_element(areas, {}, [](const auto& entry) { return entry.second; })->first] = 0;

    int count = 0;
    std::vector<cv::Mat> pages = mapPages(image, [](const cv::Mat& page) { return newPixels(page.size(), CV_32S); });
    for (int page = 0; page < image.pageCount(); ++page) {
        int* target = pages[page].ptr<int>();
        forEachColour(image.page(page), call.progress(), [&](const SampleTriple& colour) {
            const auto [entry, isNew] = labels.try_emplace(colour, count + 1);
            count += isNew ? 1 : 0;
            *target++ = entry->second;
        });
    }
    return results(Image(Kind::Labels, std::move(pages)));
}

} // namespace

void declareChannels(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "channels",
        .help = "Takes a colour image apart into red, green and blue. Of a multi-channel file it gives the first three "
                "channels.",
        .aliases = {"Split Channels"},
        .inputs = {ports::image("image")},
        .outputs = {ports::image("red"), ports::image("green"), ports::image("blue")},
        .pages = Pages::Whole,
        .run = runChannels,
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
        .run = runChannel,
    });
    registry.add({
        .id = "merge_channels",
        .help = "Makes a colour image of two or three grey ones, in the widest of their sample types.",
        .aliases = {"Merge Channels", "Stack to RGB"},
        .inputs = {ports::grey("red"), ports::grey("green"), ports::grey("blue").optional()},
        .outputs = {ports::image("colour")},
        .run = runMergeChannels,
    });
    registry.add({
        .id = "labels_from_colours",
        .help = "Gives each colour or grey value of a painted image a label. Labels are numbered in raster order of "
                "their first pixels, and a colour has the same label on every page.",
        .aliases = {"RGB to Labels", "Remap Labels"},
        .inputs = {ports::image("image")},
        .parameters = {choice("background", {"auto", "black", "white", "commonest", "none"})
                           .about("The colour that becomes 0; auto is black if there is any, and else the commonest.")},
        .outputs = {ports::labels("labels")},
        .pages = Pages::Whole,
        .run = runLabelsFromColours,
    });
}

} // namespace gyxel

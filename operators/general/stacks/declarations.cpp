#include "core/operator/declare.h"
#include "operators/common/same_kind.h"
#include "operators/common/samples.h"
#include "operators/general/family.h"
#include "operators/general/stacks/projection.h"

#include <algorithm>

namespace gyxel::general {
namespace {

std::vector<Value> runProject(Call& call) {
    const Image& image = call.image();
    const auto projection = call.choice<Projection>("method");
    const bool picks = projection == Projection::Max || projection == Projection::Min;
    std::vector<std::vector<cv::Mat>> channels(std::max<std::size_t>(image.channels().size(), 1));
    for (std::size_t page = 0; page < image.pages().size(); ++page)
        channels[page % channels.size()].push_back(image.pages()[page]);
    std::vector<cv::Mat> projected(channels.size());
    std::ranges::transform(channels, projected.begin(), [&](const std::vector<cv::Mat>& pages) {
        return projectPages(pages, projection, picks ? image.pixels().depth() : CV_32F, call.progress());
    });
    const bool keepsKind = picks && image.kind() != Kind::Distance;
    return results(keepsKind ? image.withPages(projected, {image.channels()})
                             : withIntensities(image, projected).withAxes({image.channels()}));
}

std::vector<Value> runPage(Call& call) {
    if (call.integer("page") > call.image().pageCount())
        throw Error("the image has no page " + call.text("page") + "; give a page from 1 to " +
                    std::to_string(call.image().pageCount()));
    return results(call.image().page(call.integer("page") - 1));
}

std::vector<Value> runStack(Call& call) {
    call.requireSameSize(0, 1);
    const Image& first = call.image(0);
    const Image& second = call.image(1);
    if (first.pixels().channels() != second.pixels().channels())
        throw Error("one image is grey and the other colour; run to_grey on the colour one first");
    std::vector<cv::Mat> pages = first.pages();
    pages.insert(pages.end(), second.pages().begin(), second.pages().end());
    for (cv::Mat& page : pages)
        page = widened(page, std::max(first.pixels().depth(), second.pixels().depth()));
    const bool alike = first.kind() == second.kind() && first.rule() == second.rule();
    const Image stack =
        alike ? first.withPages(pages, Axes::plain(static_cast<int>(pages.size()))) : withIntensities(first, pages);
    return results(first.channels() == second.channels()
                       ? stack.withAxes({first.channels(), stack.pageCount() / first.axes().channelCount()})
                       : stack);
}

} // namespace

void declareStacks(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "page",
        .help = "Picks one page of a stack.",
        .aliases = {"Slice", "Duplicate Slice", "Stack to Images"},
        .inputs = {ports::image("image")},
        .parameters = {integer("page", 1).atLeast(1).slider(1, 100).about("Counted from 1.")},
        .outputs = {ports::image("picked")},
        .pages = Pages::Whole,
        .run = runPage,
    });
    registry.add({
        .id = "project",
        .help = "Combines the pages of a stack into one, channel by channel.",
        .aliases = {"Z Project", "Maximum Intensity Projection"},
        .inputs = {ports::image("image")},
        .parameters = {choice("method", {"max", "min", "mean", "median", "sum", "deviation"})
                           .about("max and min keep the sample type; the others give float32.")},
        .outputs = {ports::image("projection")},
        .pages = Pages::Whole,
        .run = runProject,
    });
    registry.add({
        .id = "stack",
        .help = "Appends the pages of the second image to those of the first, in the wider of their sample types.",
        .aliases = {"Concatenate", "Images to Stack"},
        .inputs = {ports::image("first"), ports::image("second")},
        .outputs = {ports::image("stack")},
        .pages = Pages::Whole,
        .run = runStack,
    });
}

} // namespace gyxel::general

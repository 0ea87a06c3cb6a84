#include "core/operator/declare.h"
#include "operators/common/levels.h"
#include "operators/common/same_kind.h"
#include "operators/morphology/family.h"
#include "operators/morphology/sets/pointwise.h"

namespace gyxel::morphology {
namespace {

using SetOperation = cv::Mat (*)(const cv::Mat&, const cv::Mat&);

/// The inputs as masks if all can be used as masks, else unchanged. This is decided for whole stacks, so that a blank
/// page does not get another kind.
std::vector<Image> operandsOf(const Call& call) {
    std::vector<Image> images;
    std::vector<Image> masks;
    for (const ValuePtr& input : call.inputs()) {
        if (const std::optional<Image> mask = asMask(images.emplace_back(std::get<Image>(*input))))
            masks.push_back(*mask);
    }
    return masks.size() == images.size() ? masks : images;
}

Image stackOf(int pageCount, const std::function<Image(int page)>& make) {
    const Image first = make(0);
    std::vector<cv::Mat> pages{first.pixels()};
    for (int page = 1; page < pageCount; ++page)
        pages.push_back(make(page).pixels());
    return first.withPages(std::move(pages), Axes::plain(pageCount));
}

void declareSetOperation(Registry& registry, Operator op, SetOperation operation) {
    op.source = "Lingrand 2016";
    op.aliases.emplace_back("Image Calculator");
    op.inputs = {ports::image("first"), ports::image("second")};
    op.outputs = {ports::image("result")};
    op.pages = Pages::Whole;
    op.run = [operation](Call& call) {
        call.requireSameSize(0, 1);
        const std::vector<Image> operands = operandsOf(call);
        const auto [fewer, pages] = std::minmax({operands[0].pageCount(), operands[1].pageCount()});
        if (fewer != 1 && fewer != pages)
            throw Error("one stack has " + std::to_string(fewer) + " pages and the other " + std::to_string(pages) +
                        "; give stacks of one length, or a single page");
        return results(stackOf(pages, [&](int page) {
            call.progress().report(1.0 * page / pages);
            const auto pageOf = [page](const Image& image) { return image.page(page % image.pageCount()); };
            return combineChannels(makeComparable(pageOf(operands[0]), pageOf(operands[1])), operation);
        }));
    };
    registry.add(std::move(op));
}

} // namespace

void declareSets(Registry& registry) {
    registry.add({
        .id = "complement",
        .help = "Swaps object and background. A grey value v becomes 255 − v in 8 bits, 65535 − v in 16 bits, −1 − v "
                "in 32 bits, and −v in float.",
        .source = "Lingrand 2016",
        .aliases = {"NOT"},
        .inputs = {ports::image("image")},
        .outputs = {ports::image("complement")},
        .pages = Pages::Whole,
        .run =
            [](Call& call) {
                const Image image = operandsOf(call).front();
                return results(stackOf(image.pageCount(),
                                       [&](int page) { return filterChannels(image.page(page), complemented); }));
            },
    });
    declareSetOperation(registry,
                        {.id = "and",
                         .help = "Keeps the pixels that are object in both masks. For grey images it takes the lower "
                                 "value, so a mask cuts out part of a grey image.",
                         .aliases = {"Intersection"}},
                        intersectionOf);
    declareSetOperation(
        registry,
        {.id = "or",
         .help = "Keeps the pixels that are object in either mask. For grey images it takes the higher value.",
         .aliases = {"Union"}},
        unionOf);
    declareSetOperation(registry,
                        {.id = "xor",
                         .help = "Keeps the pixels that are object in exactly one of two masks. For grey images it "
                                 "takes the absolute difference.",
                         .aliases = {"Symmetric Difference"}},
                        symmetricDifference);
    declareSetOperation(registry,
                        {.id = "difference",
                         .help = "Keeps the pixels that are object in the first mask and not in the second. For grey "
                                 "images it takes the first minus the second, or 0 if that is negative.",
                         .aliases = {"Set Difference"}},
                        excess);
}

} // namespace gyxel::morphology

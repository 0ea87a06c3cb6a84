#include "core/base/text.h"
#include "core/operator/declare.h"
#include "core/operator/page_by_page.h"
#include "operators/general/channels/channels.h"
#include "operators/general/family.h"
#include "operators/general/histogram/automatic_level.h"
#include "operators/general/threshold/masks.h"

#include <cmath>

namespace gyxel::general {
namespace {

/// Each method's rule for a level that is not given. `local` has no level.
constexpr Choice<std::optional<LevelRule>> methods[]{
    {"otsu", LevelRule::Otsu}, {"manual", LevelRule::Otsu}, {"triangle", LevelRule::Triangle},
    {"li", LevelRule::Li},     {"local", std::nullopt},     {"hysteresis", LevelRule::Otsu}};

/// One level for all pages of `grey`.
double chooseLevel(Call& call, const Image& grey, LevelRule rule, Objects objects) {
    if (call.op().parameter("level").applies(call.arguments()) && !call.isAuto("level"))
        return call.real("level");
    const ValueRange range = finiteRange(grey);
    if (range.span() > 0)
        return automaticLevel(grey, rule, call.progress());
    call.note("Every pixel has the value " + formatNumber(range.least) +
              ", so no level separates objects from the background.");
    // A mask is left unchanged, even if it is all object.
    if (call.image().kind() == Kind::Mask)
        return 0;
    return objects == Objects::Dark ? range.least - std::max(std::abs(range.least), 1.0) : range.least;
}

struct Levels {
    double level = 0;
    /// Set only for hysteresis.
    std::optional<double> weak;
};

Levels chooseLevels(Call& call, const Image& grey, LevelRule rule, Objects objects) {
    const double level = chooseLevel(call, grey, rule, objects);
    if (call.text("method") != "hysteresis")
        return {level};
    return {level, call.isAuto("weak_level") ? weakLevel(grey, level, objects) : call.real("weak_level")};
}

std::vector<Value> applyLevels(Call& call, const cv::Mat& grey, const Levels& levels, Objects objects) {
    call.reading("level", levels.level);
    if (!levels.weak)
        return results(Image::mask(maskAtLevel(grey, levels.level, objects)));
    call.reading("weak_level", *levels.weak);
    return results(Image::mask(hysteresisMask(grey, levels.level, *levels.weak, objects, call.progress())));
}

Pages pagesOfThreshold(const Arguments& arguments) {
    return toText(arguments.at("levels")) == "shared" && toText(arguments.at("method")) != "local" ? Pages::Whole
                                                                                                   : Pages::Each;
}

std::vector<Value> runThreshold(Call& call) {
    const std::optional<LevelRule> rule = call.choice("method", methods);
    const Objects objects = call.choice("objects", objectChoices);
    if (!rule)
        return results(Image::mask(
            localThreshold(luminance(call.pixels()), call.integer("radius"), call.real("offset"), objects)));
    // With levels=each, this is a single page.
    const Image grey = withIntensities(call.image(), mapPages(call.image(), luminance));
    const Axes& axes = grey.axes();
    std::vector<Levels> levels(axes.channelCount());
    for (std::size_t channel = 0; channel < levels.size(); ++channel)
        levels[channel] = chooseLevels(call, channelOf(grey, channel), *rule, objects);
    if (grey.pageCount() == 1)
        return applyLevels(call, grey.pixels(), levels.front(), objects);
    return runPageByPage(call, [&](Call& single) {
        const int page = single.page().index;
        return applyLevels(single, grey.pixels(page), levels[axes.positionOf(page).channel], objects);
    });
}

} // namespace

void declareThreshold(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "threshold",
        .help = "Separates objects from the background. Bright objects are the pixels above the level, and dark "
                "objects are all the others. Colour is converted to luminance.",
        .source = "Otsu 1979; Zack, Rogers and Latt 1977; Li and Tam 1998",
        .aliases = {"Threshold", "Make Binary", "Convert to Mask", "Auto Threshold", "Auto Local Threshold",
                    "Binarize"},
        .inputs = {ports::image("image")},
        .parameters =
            {choice("method", methods)
                 .about("otsu suits two peaks in the histogram, triangle and li suit sparse or faint objects, local "
                        "suits uneven light, and hysteresis keeps faint parts that touch strong ones."),
             real("level", 0)
                 .automatic()
                 .sliderOverInput()
                 .implying("method", {"manual", "hysteresis"})
                 .about("The highest value that counts as dark; auto uses Otsu's method."),
             choice("objects", objectChoices).about("Which side of the level the objects are on."),
             real("weak_level", 0)
                 .automatic()
                 .sliderOverInput()
                 .implying("method", {"hysteresis"})
                 .about("Objects grow as far as this level; auto is halfway from the level to the background's mean."),
             integer("radius", 25)
                 .between(1, 1000)
                 .slider(1, 200)
                 .onlyWhen("method", {"local"})
                 .about("Each pixel is compared with the mean of the square that reaches this far around it."),
             real("offset", 0)
                 .slider(-50, 50)
                 .onlyWhen("method", {"local"})
                 .about("By how much an object must differ from that mean."),
             choice("levels", {"each", "shared"})
                 .onlyWhen("method", {"otsu", "manual", "triangle", "li", "hysteresis"})
                 .about("each finds a level for each page. shared finds one for each channel of the whole stack, so "
                        "that pages with no objects stay empty.")},
        .outputs = {ports::mask("mask")},
        .pagesFor = pagesOfThreshold,
        .run = runThreshold,
    });
}

} // namespace gyxel::general

#include "core/base/text.h"
#include "core/operator/declare.h"
#include "core/operator/page_by_page.h"
#include "core/operator/tile.h"
#include "core/operator/volume_by_volume.h"
#include "operators/common/joined_slices.h"
#include "operators/common/label_warnings.h"
#include "operators/common/region.h"
#include "operators/common/tile_masks.h"
#include "operators/general/channels/channels.h"
#include "operators/general/family.h"
#include "operators/general/threshold/masks.h"
#include "operators/general/threshold/methods.h"
#include "operators/general/threshold/noise_check.h"

#include <opencv2/core.hpp>

#include <cmath>

namespace gyxel::general {
namespace {

/// One level for all pages of `grey`.
double chooseLevel(Call& call, const Image& grey, LevelRule rule, Objects objects) {
    if (call.op().parameter("level").applies(call.arguments()) && !call.isAuto("level"))
        return call.real("level");
    // The first row nearly always shows that the values differ, which saves a pass over the image.
    if (finiteRange(grey.pixels().row(0)).span() > 0 || finiteRange(grey).span() > 0)
        return automaticLevel(grey, rule, call.progress());
    const ValueRange range = finiteRange(grey);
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

std::vector<Value> applyLevels(Call& call, const cv::Mat& grey, const cv::Mat& region, const Levels& levels,
                               Objects objects) {
    call.reading("level", levels.level);
    const bool isFound = call.isAuto("level") || !call.op().parameter("level").applies(call.arguments());
    if (isFound && cutsNoise(grey, region, levels.level))
        call.warn("The level cuts through noise, so most of what is marked is not an object. Use detect_objects, "
                  "smooth the image first, or give a level.");
    if (levels.weak) {
        call.reading("weak_level", *levels.weak);
        return results(Image::mask(
            hysteresisMask(grey, levels.level, *levels.weak, objects, call.progress(), region, sliceCountOf(call))));
    }
    cv::Mat mask = maskAtLevel(grey, levels.level, objects);
    if (!region.empty())
        mask &= region;
    return results(Image::mask(mask));
}

/// The samples that decide the level of one channel. `regions` has a page for each page of the result.
Image samplesOf(const Image& grey, const std::optional<Image>& regions, int channel) {
    if (!regions)
        return channelOf(grey, channel);
    const Axes& axes = regions->axes();
    std::vector<cv::Mat> rows;
    for (int page = channel; page < axes.pageCount(); page += axes.channelCount()) {
        if (const cv::Mat row = pixelsInside(grey.pixels(grey.axes().pageServing(axes, page)), regions->pixels(page));
            !row.empty())
            rows.push_back(row);
    }
    cv::Mat all = zeroPixels({1, 1}, grey.pixels().type());
    if (!rows.empty())
        cv::hconcat(rows, all);
    return Image::grey(all);
}

double reachOfThreshold(const Call& call) {
    return call.text("method") == "local" ? call.integer("radius") : 0;
}

/// Hysteresis follows the weak pixels for as far as they are connected.
double overlapOfHysteresis(const Call& call, const std::vector<Value>& /*masks*/) {
    const Tile* tile = partialTile(call);
    const auto levels = recalled<Levels>(call, "levels 0");
    if (!tile || !levels || !levels->weak)
        return 0;
    const auto weak = [&](const cv::Mat& page) {
        return maskAtLevel(luminance(page), *levels->weak, call.choice("objects", objectChoices));
    };
    return overlapForObjects(call, Image(Kind::Mask, mapPages(call.image(), weak)));
}

Pages pagesOfThreshold(const Arguments& arguments) {
    return toText(arguments.at("levels")) == "shared" && toText(arguments.at("method")) != "local" ? Pages::Whole
                                                                                                   : Pages::Each;
}

std::vector<Value> runThreshold(Call& call) {
    const ThresholdMethod method = call.choice("method", thresholdMethods);
    const Objects objects = call.choice("objects", objectChoices);
    if (call.isAuto("level"))
        warnOfLabelFileAsPicture(call);
    if (method == ThresholdMethod::Local)
        return results(Image::mask(localThreshold(luminance(call.pixels()), call.integer("radius"), call.real("offset"),
                                                  objects, regionMask(call, 1), sliceCountOf(call))));
    if (method == ThresholdMethod::Manual && call.isAuto("level"))
        call.warn("The method is manual but no level is given, so Otsu's was taken. Give a level.");
    // With levels=each, these are single pages.
    const Image grey = withIntensities(call.image(), mapPages(call.image(), luminance));
    std::optional<Image> regions;
    if (call.has(1))
        regions = std::get<Image>(
            runPageByPage(call, [](Call& single) { return results(Image::mask(regionMask(single, 1))); }).front());
    const Axes axes = regions ? regions->axes() : grey.axes();
    std::vector<Levels> levels(axes.channelCount());
    for (int channel = 0; channel < axes.channelCount(); ++channel)
        levels[channel] = foundOnce(call, "levels " + std::to_string(channel), [&] {
            return chooseLevels(call, samplesOf(grey, regions, channel), ruleOf(method), objects);
        });
    if (axes.isVolume) {
        return runVolumeByVolume(call, [&](Call& volume) {
            return runOnJoined(volume, [&](Call& joined) {
                return applyLevels(joined, luminance(joined.pixels()), regionMask(joined, 1),
                                   levels[axes.positionOf(joined.page().index).channel], objects);
            });
        });
    }
    return runPageByPage(call, [&](Call& single) {
        const int page = axes.pageCount() == 1 ? 0 : single.page().index;
        return applyLevels(single, grey.pixels(grey.axes().pageServing(axes, page)),
                           regions ? regions->pixels(page) : cv::Mat(), levels[axes.positionOf(page).channel], objects);
    });
}

} // namespace

void declareThreshold(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "threshold",
        .help =
            "Separates objects from the background. Bright objects are the pixels above the level, and dark "
            "objects are all the others. Colour is converted to luminance. What lies outside the region takes no part.",
        .source = "Otsu 1979; Zack, Rogers and Latt 1977; Li and Tam 1998",
        .aliases = {"Threshold", "Make Binary", "Convert to Mask", "Auto Threshold", "Auto Local Threshold",
                    "Binarize"},
        .inputs = {ports::image("image"), ports::region("region").optional()},
        .parameters =
            {choice("method", thresholdMethods)
                 .about("otsu suits two peaks in the histogram, triangle and li suit sparse or faint objects, local "
                        "suits uneven light, and hysteresis keeps faint parts that touch strong ones."),
             real("level", 0, inGreyLevels)
                 .automatic()
                 .sliderOverInput()
                 .implying("method", {"manual", "hysteresis"})
                 .about("The highest value that counts as dark; auto uses Otsu's method."),
             choice("objects", objectChoices).about("Which side of the level the objects are on."),
             real("weak_level", 0, inGreyLevels)
                 .automatic()
                 .sliderOverInput()
                 .implying("method", {"hysteresis"})
                 .about("Objects grow as far as this level; auto is halfway from the level to the background's mean."),
             integer("radius", 25, inPixels)
                 .between(1, 1000)
                 .slider(1, 200)
                 .onlyWhen("method", {"local"})
                 .about("Each pixel is compared with the mean of the square that reaches this far around it."),
             real("offset", 0, inGreyLevels)
                 .slider(-50, 50)
                 .onlyWhen("method", {"local"})
                 .about("By how much an object must differ from that mean."),
             choice("levels", {"each", "shared"})
                 .onlyWhen("method", {"otsu", "manual", "triangle", "li", "hysteresis"})
                 .about("each finds a level for each page or volume. shared finds one for each channel of the whole "
                        "stack, so that pages with no objects stay empty.")},
        .outputs = {ports::mask("mask")},
        .pagesFor = pagesOfThreshold,
        .run = runThreshold,
        .runOnVolume = runOnJoinedSlices,
        .tiling = tiles::reachBy(reachOfThreshold).checkedBy(overlapOfHysteresis).judgingWhole(),
    });
}

} // namespace gyxel::general

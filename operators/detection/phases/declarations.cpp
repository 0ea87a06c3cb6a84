#include "core/operator/declare.h"
#include "core/operator/tile.h"
#include "operators/common/joined_slices.h"
#include "operators/common/region.h"
#include "operators/detection/family.h"
#include "operators/detection/phases/phases.h"
#include "operators/general/threshold/masks.h"
#include "operators/general/threshold/noise_check.h"

#include <opencv2/core.hpp>

namespace gyxel::detection {
namespace {

using general::ThresholdMethod;

void warnOfBlankImage(Call& call) {
    call.warn("The image shows only one material, or only noise, so the two phases cannot be told apart. Check that it "
              "is not empty or saturated; if it is only noisy, smooth it more.");
}

cv::Mat maskAtOneLevel(Call& call, const cv::Mat& grey, const cv::Mat& sample, ThresholdMethod method,
                       Objects objects) {
    const bool isGiven = !call.isAuto("level") && call.op().parameter("level").applies(call.arguments());
    Phases phases;
    if (isGiven) {
        phases = {general::maskAtLevel(grey, call.real("level"), objects) & sample, call.real("level")};
    } else if (const std::optional<double> level = recalled<double>(call, "level")) {
        phases = {general::maskAtLevel(grey, *level, objects) & sample, *level};
    } else {
        phases = separatePhases(grey, sample, general::ruleOf(method), objects, sliceCountOf(call), call.progress());
        keepFound(call, "level", phases.level);
        if (method == ThresholdMethod::Manual)
            call.warn("The method is manual but no level is given, so Otsu's was taken. Give a level.");
    }
    call.reading("level", phases.level);
    if (phases.isFlattened && partialTile(call))
        call.warn("The light is uneven, which cannot be taken out tile by tile. Set method=local.");
    else if (phases.isFlattened)
        call.note("Uneven light was taken out before the level was applied.");
    if (phases.wrongPolarity)
        call.warn("Almost all of the image is one material, and the little that stands out is not on the side that was "
                  "sought. Change objects, or give a level.");
    else if (phases.hasOnePhase && general::cutsNoise(grey, sample, phases.level))
        call.warn("The two phases hardly differ under the noise. Smooth the image more, or give a level.");
    else if (phases.isBlank)
        warnOfBlankImage(call);
    else if (phases.hasOnePhase)
        call.note("Almost all of the image is one material; only what stands out of its noise is marked.");
    if (method != ThresholdMethod::Hysteresis || phases.isFlattened || phases.hasOnePhase)
        return phases.mask;
    const double weak = foundOnce(call, "weak level", [&] {
        return general::weakLevel(Image::grey(general::pixelsInside(grey, sample)), phases.level, objects);
    });
    return general::hysteresisMask(grey, phases.level, weak, objects, call.progress(), sample, sliceCountOf(call));
}

std::vector<Value> runSeparatePhases(Call& call) {
    const cv::Mat grey = luminance(call.pixels());
    const cv::Mat sample = call.has(1) ? regionMask(call, 1) : cv::Mat(grey.size(), CV_8U, cv::Scalar(255));
    const ThresholdMethod method = call.choice("method", general::thresholdMethods);
    const Objects objects = call.choice("objects", objectChoices);
    if (cv::countNonZero(sample) == 0)
        return results(Image::mask(sample));
    const cv::Mat mask = method == ThresholdMethod::Local ? general::localThreshold(grey, call.integer("radius"), 0,
                                                                                    objects, sample, sliceCountOf(call))
                                                          : maskAtOneLevel(call, grey, sample, method, objects);
    if (partialTile(call))
        return results(Image::mask(mask));
    // A local threshold cuts the surroundings' noise in two, so that only a single level shows them.
    const Phases global =
        method == ThresholdMethod::Local
            ? separatePhases(grey, sample, general::LevelRule::Otsu, objects, sliceCountOf(call), call.progress())
            : Phases{mask};
    if (global.isBlank)
        warnOfBlankImage(call);
    else if (surroundsTheRest(global.mask, sample, sliceCountOf(call), call.progress()))
        call.warn("The surroundings of the specimen seem to be taken for part of it. Give a region that holds only the "
                  "specimen, or crop the image.");
    return results(Image::mask(mask));
}

} // namespace

void declarePhases(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "separate_phases",
        .help =
            "Divides a section or a volume into two materials, such as pores and solid. On a sound image it gives what "
            "threshold gives. It also passes over outliers, takes out uneven light, marks nothing in noise, and "
            "warns if the surroundings of the specimen are marked.",
        .aliases = {"Two-phase Segmentation", "Pore Segmentation"},
        .inputs = {ports::image("image"), ports::region("region").optional()},
        .parameters = {choice("objects", objectChoices, "dark")
                           .about("Whether the result marks the darker or the brighter material."),
                       choice("method", general::thresholdMethods).about("As for threshold."),
                       real("level", 0, inGreyLevels)
                           .automatic()
                           .sliderOverInput()
                           .implying("method", {"manual", "hysteresis"})
                           .about("The highest value of the darker material."),
                       integer("radius", 25, inPixels)
                           .between(1, 1000)
                           .slider(1, 200)
                           .onlyWhen("method", {"local"})
                           .about(
                               "Each pixel is compared with the mean of the square that reaches this far around it.")},
        .outputs = {ports::mask("mask")},
        .run = runSeparatePhases,
        .runOnVolume = runOnJoinedSlices,
        .tiling = tiles::reachBy([](const Call& call) {
                      return call.text("method") == "local" ? call.real("radius") : 0;
                  }).estimating(),
    });
}

} // namespace gyxel::detection

#include "core/operator/declare.h"
#include "core/operator/tile.h"
#include "operators/common/label_warnings.h"
#include "operators/common/region.h"
#include "operators/detection/family.h"
#include "operators/detection/objects/detect.h"
#include "operators/detection/objects/exposure.h"

#include <opencv2/core.hpp>

namespace gyxel::detection {
namespace {

constexpr Choice<Shapes> shapeChoices[]{{"compact", Shapes::Compact}, {"fibres", Shapes::Fibres}};

void warnOfMistakes(Call& call, const DetectionSettings& settings, const Detection& found, const cv::Mat& grey,
                    const cv::Mat& sample) {
    const bool isBright = settings.objects == Objects::Bright;
    const double covered = cv::countNonZero(found.mask) / std::max(1.0, 1.0 * cv::countNonZero(sample));
    // In dense, stained tissue the histogram cannot tell which side the objects are on, but the colours can.
    const bool isTissue = covered > 0.25 && isBrightField(call.pixels(), sample);
    if (isTissue ? isBright : found.wrongPolarity)
        call.warn(isBright ? "The objects look dark, but bright ones were sought. Set objects=dark."
                           : "The objects look bright, but dark ones were sought. Set objects=bright.");
    if (settings.method == general::ThresholdMethod::Manual && !settings.level)
        call.warn("The method is manual but no level is given, so Otsu's was taken. Give a level.");
    if (found.levelInNoise)
        call.warn("The level lies within the noise, so noise is marked as objects. Raise level, or set it to auto.");
    if (found.tooFaint)
        call.warn("The objects hardly stand out of the noise, so some may be missed or broken up. Raise blur, or take "
                  "a longer exposure.");
    if (found.tooSmall)
        call.warn("Most objects are too small to measure, and were dropped. Lower smallest and blur, count them with "
                  "find_spots, or use a higher magnification.");
    if (saturatedShare(grey, found.mask, settings.objects) > 0.2 && settings.shapes == Shapes::Compact)
        call.warn("Many pixels of the objects are saturated, so their intensities and sizes are not true. Change the "
                  "exposure.");
}

std::vector<Value> runDetectObjects(Call& call) {
    DetectionSettings settings{.shapes = call.choice("shapes", shapeChoices),
                               .objects = call.choice("objects", objectChoices),
                               .method = call.choice("method", general::thresholdMethods),
                               .blur = call.real("blur"),
                               .background = call.real("background"),
                               .edge = call.real("edge"),
                               .smallest = call.integer("smallest"),
                               .slicing = slicingOf(call)};
    if (!call.isAuto("level") && call.op().parameter("level").applies(call.arguments()))
        settings.level = call.real("level");
    const cv::Mat grey = luminance(call.pixels());
    const cv::Mat sample = call.has(1) ? regionMask(call, 1) : cv::Mat(grey.size(), CV_8U, cv::Scalar(255));
    settings.foundLevel = recalled<double>(call, "level");
    const Detection found = detectObjects(grey, sample, settings, call.progress());
    keepFound(call, "level", found.level);
    call.reading("level", found.level);
    if (found.debris > 0 && !settings.foundLevel)
        call.note("Specks that are far smaller and dimmer than the objects were left out. Give a level to keep them.");
    warnOfLabelFileAsPicture(call);
    if (!settings.foundLevel)
        warnOfMistakes(call, settings, found, grey, sample);
    return results(Image::mask(found.mask), Image::grey(found.contrast));
}

} // namespace

void declareObjects(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "detect_objects",
        .help = "Marks the objects that stand out of the background and its noise. It follows uneven light, passes "
                "over hot pixels, finds dim objects beside bright ones, and finds nothing in an empty field. The "
                "second result is each pixel's contrast against the background.",
        .aliases = {"Robust Threshold", "Identify Primary Objects", "Segment"},
        .inputs = {ports::image("image"), ports::region("region").optional()},
        .parameters =
            {choice("objects", objectChoices).about("Whether the objects are brighter or darker than the background."),
             choice("method", general::thresholdMethods, "li").about("The method of threshold that finds the level."),
             real("level", 0, inGreyLevels)
                 .automatic()
                 .slider(0, 255)
                 .implying("method", {"manual", "hysteresis"})
                 .about("The least contrast of an object against the background. Fix it to treat many images alike."),
             real("blur", 1, inPixels)
                 .between(0, 1e5)
                 .slider(0, 10)
                 .about("The sigma of the Gaussian smoothing, in pixels."),
             real("background", 60, inPixels)
                 .between(1, 1e6)
                 .slider(5, 300)
                 .about("A radius in pixels that exceeds that of the widest clump of objects."),
             real("edge", 0.4)
                 .slider(0, 1)
                 .about("An object ends where its contrast falls to this fraction of the highest nearby."),
             integer("smallest", 15, inPixelCount)
                 .atLeast(0)
                 .slider(0, 200)
                 .about("Objects of fewer pixels are dropped."),
             choice("shapes", shapeChoices)
                 .about(
                     "compact suits cells and particles. fibres suits thin objects, which may cover the whole image.")},
        .outputs = {ports::mask("mask"), ports::grey("contrast")},
        .run = runDetectObjects,
        .runOnVolume = runOnJoinedSlices,
        .tiling = tiles::reach("blur", 4, 8)
                      .withContext([](const Call& call) { return 1.5 * call.real("background"); })
                      .estimating(),
    });
}

} // namespace gyxel::detection

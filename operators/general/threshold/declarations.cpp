#include "core/base/text.h"
#include "core/operator/declare.h"
#include "operators/general/family.h"
#include "operators/general/histogram/automatic_level.h"
#include "operators/general/threshold/masks.h"

#include <cmath>

namespace gyxel::general {
namespace {

enum class ThresholdMethod { Otsu, Manual, Triangle, Li, Local, Hysteresis };

double chooseLevel(Call& call, const cv::Mat& grey, ThresholdMethod method) {
    if ((method == ThresholdMethod::Manual || method == ThresholdMethod::Hysteresis) && !call.isAuto("level"))
        return call.real("level");
    if (const ValueRange range = finiteRange(grey); range.span() == 0) {
        call.notice("Every pixel has the value " + formatNumber(range.least) +
                    ", so no level separates objects from the background.");
        // A mask is left unchanged, even if it is all object.
        if (call.image().kind() == Kind::Mask)
            return 0;
        const bool dark = call.choice<Objects>("objects") == Objects::Dark;
        return dark ? range.least - std::max(std::abs(range.least), 1.0) : range.least;
    }
    return automaticLevel(Image::grey(grey),
                          method == ThresholdMethod::Triangle ? LevelRule::Triangle
                          : method == ThresholdMethod::Li     ? LevelRule::Li
                                                              : LevelRule::Otsu,
                          call.progress());
}

cv::Mat growToWeakLevel(Call& call, const cv::Mat& grey, double level, Objects objects) {
    const double weak =
        call.isAuto("weak_level") ? weakLevel(Image::grey(grey), level, objects) : call.real("weak_level");
    call.reading("weak_level", weak);
    return hysteresisMask(grey, level, weak, objects, call.progress());
}

std::vector<Value> runThreshold(Call& call) {
    const cv::Mat grey = luminance(call.pixels());
    const auto method = call.choice<ThresholdMethod>("method");
    const auto objects = call.choice<Objects>("objects");
    if (method == ThresholdMethod::Local)
        return results(Image::mask(localThreshold(grey, call.integer("radius"), call.real("offset"), objects)));
    const double level = chooseLevel(call, grey, method);
    call.reading("level", level);
    return results(Image::mask(method == ThresholdMethod::Hysteresis ? growToWeakLevel(call, grey, level, objects)
                                                                     : maskAtLevel(grey, level, objects)));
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
            {choice("method", {"otsu", "manual", "triangle", "li", "local", "hysteresis"})
                 .about("otsu suits two peaks in the histogram, triangle and li suit sparse or faint objects, local "
                        "suits uneven light, and hysteresis keeps faint parts that touch strong ones."),
             real("level", 0)
                 .automatic()
                 .sliderOverInput()
                 .implying("method", {"manual", "hysteresis"})
                 .about("The highest value that counts as dark; auto uses Otsu's method."),
             choice("objects", {"bright", "dark"}).about("Which side of the level the objects are on."),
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
                 .about("By how much an object must differ from that mean.")},
        .outputs = {ports::mask("mask")},
        .run = runThreshold,
    });
}

} // namespace gyxel::general

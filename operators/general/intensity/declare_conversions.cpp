#include "core/base/text.h"
#include "core/files/tags/units.h"
#include "core/operator/declare.h"
#include "operators/common/samples.h"
#include "operators/general/declarations.h"

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

std::vector<Value> runCalibrate(Call& call) {
    const double width = call.real("pixel_width");
    const double height = call.isAuto("pixel_height") ? width : call.real("pixel_height");
    return results(call.image().withCalibration({width, height, canonicalUnit(call.text("unit"))}));
}

enum class Fitting { Keep, Clip, Stretch };

std::vector<Value> runConvert(Call& call) {
    constexpr std::array types{SampleType::UInt8, SampleType::UInt16, SampleType::Int32, SampleType::Float32};
    const SampleType type = types.at(call.choice<int>("type"));
    const auto fitting = call.choice<Fitting>("values");
    const bool integers = type != SampleType::Float32;
    const ValueRange from = finiteRange(call.image());
    ValueRange to = nominalRange(type);
    if (integers)
        std::ranges::for_each(call.image().pages(), requireFinite);
    if (fitting == Fitting::Keep && integers && (from.least <= to.least - 0.5 || from.most >= to.most + 0.5))
        throw Error("the values run from " + formatNumber(from.least, 10) + " to " + formatNumber(from.most, 10) +
                    ", which " + std::string(name(type)) + " cannot hold; set values=stretch or values=clip");
    if (fitting == Fitting::Stretch)
        to.least = 0;
    bool rounded = false;
    const auto fit = [&](double value) {
        if (fitting == Fitting::Stretch)
            return from.span() > 0 ? (value - from.least) / from.span() * to.most : 0;
        rounded = rounded || std::abs((integers ? std::round(value) : static_cast<float>(value)) - value) > 0;
        return integers ? std::clamp(value, to.least, to.most) : value;
    };
    auto pages =
        mapPages(call.image(), [&](const cv::Mat& page) { return mapSamples(page, static_cast<int>(type), fit); });
    if (rounded)
        call.notice("Some values were rounded to fit " + std::string(name(type)) + ".");
    return results(withIntensities(call.image(), std::move(pages)));
}

} // namespace

void declareConversions(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "copy",
        .help = "Gives its input unchanged. On the command line it converts between file formats.",
        .aliases = {"Duplicate", "Save As"},
        .inputs = {ports::any("value")},
        .outputs = {ports::any("copy")},
        .pages = Pages::Whole,
        .run = [](Call& call) { return results(call.value(0)); },
    });
    registry.add({
        .id = "calibrate",
        .help = "Sets the size of a pixel, and so the unit of all measures. No value changes.",
        .aliases = {"Set Scale", "Properties"},
        .inputs = {ports::image("image")},
        .parameters = {real("pixel_width", 1).between(1e-15, 1e15).about("The width of one pixel, in the unit."),
                       real("pixel_height", 1).between(1e-15, 1e15).automatic().about("auto makes pixels square."),
                       text("unit", "µm").about("Such as nm, µm (or um) and mm; px stands for no unit.")},
        .outputs = {ports::image("calibrated")},
        .pages = Pages::Whole,
        .scale = Scale::Own,
        .run = runCalibrate,
    });
    registry.add({
        .id = "convert",
        .help = "Changes the sample type. The result is a plain grey or colour image.",
        .aliases = {"Type", "8-bit", "16-bit", "32-bit"},
        .inputs = {ports::image("image")},
        .parameters = {choice("type", {"uint8", "uint16", "int32", "float32"}, "float32").about("The new sample type."),
                       choice("values", {"keep", "clip", "stretch"})
                           .about("keep refuses values that the type cannot hold, clip cuts them off, and stretch maps "
                                  "the range of all pages onto 0 to the type's highest value (1 for float32).")},
        .outputs = {ports::image("converted")},
        .pages = Pages::Whole,
        .run = runConvert,
    });
    registry.add({
        .id = "to_grey",
        .help = "Takes the luminance of a colour image: 0.299 red + 0.587 green + 0.114 blue. Any other image keeps "
                "its values, and becomes plain grey.",
        .source = "ITU-R BT.601",
        .aliases = {"8-bit", "RGB to Luminance", "Grayscale"},
        .inputs = {ports::image("image")},
        .outputs = {ports::grey("grey")},
        .run = [](Call& call) { return results(withIntensities(call.image(), luminance(call.pixels()))); },
    });
}

} // namespace gyxel

#include "core/files/tags/units.h"
#include "core/operator/declare.h"
#include "operators/common/samples.h"
#include "operators/general/conversion/conversion.h"
#include "operators/general/family.h"

#include <array>

namespace gyxel::general {
namespace {

std::vector<Value> runCalibrate(Call& call) {
    const double width = call.real("pixel_width");
    const double height = call.isAuto("pixel_height") ? width : call.real("pixel_height");
    return results(call.image().withCalibration({width, height, canonicalUnit(call.text("unit"))}));
}

std::vector<Value> runConvert(Call& call) {
    constexpr std::array types{SampleType::UInt8, SampleType::UInt16, SampleType::Int32, SampleType::Float32};
    const SampleType type = types.at(call.choice<int>("type"));
    const auto [image, rounded] = convertSamples(call.image(), type, call.choice<Fitting>("values"));
    if (rounded)
        call.note("Some values were rounded to fit " + std::string(name(type)) + ".");
    return results(image);
}

} // namespace

void declareConversion(Registry& registry) {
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
                       text("unit", "µm").about("Such as nm, µm (or um) and mm; px means no unit.")},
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
        .help = "Converts colour to luminance: 0.299 red + 0.587 green + 0.114 blue. Any other image keeps its values, "
                "and becomes plain grey.",
        .source = "ITU-R BT.601",
        .aliases = {"8-bit", "RGB to Luminance", "Grayscale"},
        .inputs = {ports::image("image")},
        .outputs = {ports::grey("grey")},
        .run = [](Call& call) { return results(withIntensities(call.image(), luminance(call.pixels()))); },
    });
}

} // namespace gyxel::general

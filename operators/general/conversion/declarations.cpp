#include "core/base/text.h"
#include "core/files/tags/units.h"
#include "core/operator/declare.h"
#include "operators/common/samples.h"
#include "operators/general/conversion/conversion.h"
#include "operators/general/family.h"

namespace gyxel::general {
namespace {

constexpr Choice<SampleType> sampleTypes[]{{"uint8", SampleType::UInt8},
                                           {"uint16", SampleType::UInt16},
                                           {"int32", SampleType::Int32},
                                           {"float32", SampleType::Float32}};
constexpr Choice<Fitting> fittings[]{{"keep", Fitting::Keep}, {"clip", Fitting::Clip}, {"stretch", Fitting::Stretch}};

enum class PixelSizing { Automatic, Set, Keep };
constexpr Choice<PixelSizing> pixelSizings[]{
    {"auto", PixelSizing::Automatic}, {"set", PixelSizing::Set}, {"keep", PixelSizing::Keep}};

/// The depth that the input has, in another unit.
std::optional<double> keptDepth(Call& call, const std::string& unit) {
    const Calibration& before = call.image().calibration();
    if (!before.pixelDepth || before.unit == unit)
        return before.pixelDepth;
    if (before.unit == "px")
        return *before.pixelDepth / before.pixelWidth * call.real("pixel_width");
    const std::optional<double> from = metresPer(before.unit);
    const std::optional<double> to = metresPer(unit);
    // Powers of ten are not exact in binary, and would turn 10 µm into 9999.999999999998 nm.
    if (from && to)
        return parseReal(formatNumber(*before.pixelDepth * (*from / *to), 14));
    if (unit != "px" && call.image().axes().slices > 1)
        call.warn("The distance between slices cannot be converted from " + before.unit + " to " + unit +
                  ", and was dropped. Give pixel_depth.");
    return std::nullopt;
}

bool keepsPixelSize(const Call& call) {
    const PixelSizing sizing = call.choice("pixel_size", pixelSizings);
    const bool setsSpacing = !call.isAuto("pixel_depth") || !call.isAuto("frame_interval");
    const bool setsSize = call.real("pixel_width") != 1 || !call.isAuto("pixel_height") || call.text("unit") == "px";
    return sizing == PixelSizing::Keep || (sizing == PixelSizing::Automatic && setsSpacing && !setsSize);
}

/// The depth that was given, in the unit of the input.
double givenDepth(Call& call, const std::string& unit) {
    const std::string& own = call.image().calibration().unit;
    const std::optional<double> from = metresPer(unit);
    const std::optional<double> to = metresPer(own);
    if (from && to)
        return call.real("pixel_depth") * (*from / *to);
    if (own != unit)
        call.warn("The image is measured in " + own + ", so pixel_depth was taken in " + own + " and not in " + unit +
                  ". Give pixel_width too.");
    return call.real("pixel_depth");
}

std::vector<Value> runCalibrate(Call& call) {
    const std::string unit = canonicalUnit(call.text("unit"));
    Calibration after = call.image().calibration();
    if (!keepsPixelSize(call)) {
        after.unit = unit;
        after.pixelWidth = call.real("pixel_width");
        after.pixelHeight = call.isAuto("pixel_height") ? after.pixelWidth : call.real("pixel_height");
        after.pixelDepth = call.isAuto("pixel_depth") ? keptDepth(call, unit) : call.real("pixel_depth");
    } else if (!call.isAuto("pixel_depth")) {
        after.pixelDepth = givenDepth(call, unit);
    }
    if (!call.isAuto("frame_interval"))
        after.frameInterval = call.real("frame_interval");
    return results(call.image().withCalibration(after));
}

double reachOfConvert(const Call& call) {
    if (call.choice("values", fittings) == Fitting::Stretch)
        throw Error("values=stretch takes the range of each tile; run stretch before it");
    return 0;
}

std::vector<Value> runConvert(Call& call) {
    const SampleType type = call.choice("type", sampleTypes);
    const auto [image, rounded] = convertSamples(call.image(), type, call.choice("values", fittings));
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
        .tiling = tiles::pointwise(),
    });
    registry.add({
        .id = "calibrate",
        .help = "Sets the size of a pixel, and so the unit of all measures. It can also set the spacing of slices and "
                "frames. No pixel value changes.",
        .aliases = {"Set Scale", "Properties"},
        .inputs = {ports::image("image")},
        .parameters = {real("pixel_width", 1)
                           .between(1e-15, 1e15)
                           .implying("pixel_size", {"set", "auto"})
                           .about("The width of one pixel, in the unit."),
                       real("pixel_height", 1).between(1e-15, 1e15).automatic().about("auto makes pixels square."),
                       text("unit", "µm").about("Such as nm, µm (or um) and mm; px means no unit."),
                       real("pixel_depth", 1)
                           .between(1e-15, 1e15)
                           .automatic()
                           .about("The distance between slices, in the unit; auto keeps that of the image."),
                       real("frame_interval", 1, parameters::inSeconds)
                           .between(1e-15, 1e15)
                           .automatic()
                           .about("The time between frames, in seconds; auto keeps that of the image."),
                       choice("pixel_size", pixelSizings)
                           .about("Whether to set the width, height and unit of a pixel, or keep those of the image. "
                                  "auto keeps them if only pixel_depth or frame_interval is given.")},
        .outputs = {ports::image("calibrated")},
        .pages = Pages::Whole,
        .scale = Scale::Own,
        .run = runCalibrate,
        .tiling = tiles::pointwise(),
    });
    registry.add({
        .id = "convert",
        .help = "Changes the sample type. The result is a plain grey or colour image.",
        .aliases = {"Type", "8-bit", "16-bit", "32-bit"},
        .inputs = {ports::image("image")},
        .parameters = {choice("type", sampleTypes, "float32").about("The new sample type."),
                       choice("values", fittings)
                           .about("keep refuses values that the type cannot hold, clip cuts them off, and stretch maps "
                                  "the range of all pages onto 0 to the type's highest value (1 for float32).")},
        .outputs = {ports::image("converted")},
        .pages = Pages::Whole,
        .run = runConvert,
        .tiling = tiles::reachBy(reachOfConvert),
    });
    registry.add({
        .id = "to_grey",
        .help = "Converts colour to luminance: 0.299 red + 0.587 green + 0.114 blue. Any other image keeps its values, "
                "and becomes plain grey.",
        .source = "ITU-R BT.601",
        .aliases = {"8-bit", "RGB to Luminance", "Grayscale"},
        .inputs = {ports::image("image")},
        .outputs = {ports::grey("grey")},
        .pages = Pages::Pointwise,
        .run = [](Call& call) { return results(withIntensities(call.image(), luminance(call.pixels()))); },
        .tiling = tiles::pointwise(),
    });
}

} // namespace gyxel::general

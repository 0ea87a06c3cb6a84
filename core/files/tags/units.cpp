#include "core/files/tags/units.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace gyxel {
namespace {

struct KnownUnit {
    std::string_view symbol;
    /// In metres or seconds.
    double size;
    /// In lower case and singular, between bars. \xB5 and \xC5 are µ and Å in Latin-1.
    std::string_view spellings;
};

constexpr std::array<KnownUnit, 10> lengthUnits{{
    {"px", 0, "||px|pixel|pix|"},
    {"pm", 1e-12, "|pm|picometer|picometre|"},
    {"Å", 1e-10, "|\u00C5|\u212B|\xC5|angstrom|\u00E5ngstr\u00F6m|\u00C5ngstr\u00F6m|"},
    {"nm", 1e-9, "|nm|nanometer|nanometre|"},
    {"µm", 1e-6, "|\u00B5m|\u03BCm|\xB5m|\u00B5|\u03BC|um|micron|micrometer|micrometre|"},
    {"mm", 1e-3, "|mm|millimeter|millimetre|"},
    {"cm", 1e-2, "|cm|centimeter|centimetre|"},
    {"inch", 0.0254, "|inch|inche|in|"},
    {"m", 1, "|m|meter|metre|"},
    {"km", 1e3, "|km|kilometer|kilometre|"},
}};

constexpr std::array<KnownUnit, 7> timeUnits{{
    {"ns", 1e-9, "|ns|nsec|nanosecond|"},
    {"µs", 1e-6, "|\u00B5s|\u03BCs|\xB5s|us|\u00B5sec|usec|microsecond|"},
    {"ms", 1e-3, "|ms|msec|millisecond|"},
    {"s", 1, "||s|sec|second|"},
    {"min", 60, "|min|minute|"},
    {"h", 3600, "|h|hr|hrs|hour|"},
    {"d", 86400, "|d|day|"},
}};

const KnownUnit* findUnit(std::span<const KnownUnit> units, std::string_view spelling) {
    std::string word = lowerCase(trim(spelling));
    if (word.size() > 3 && word.ends_with('s'))
        word.pop_back();
    const auto found = std::ranges::find_if(
        units, [&](const KnownUnit& unit) { return unit.spellings.find("|" + word + "|") != std::string_view::npos; });
    return found == units.end() ? nullptr : &*found;
}

/// Removes the rounding error of a division or a change of unit: 3.1006e-8 m is 31.006 nm, and not 31.005999999999997.
double rounded(double size) {
    return parseReal(formatNumber(size, 12)).value_or(size);
}

} // namespace

std::string canonicalUnit(std::string_view spelling) {
    const KnownUnit* unit = findUnit(lengthUnits, spelling);
    return std::string(unit ? unit->symbol : trim(spelling));
}

std::optional<double> metresPer(std::string_view unit) {
    const auto found = std::ranges::find(lengthUnits, unit, &KnownUnit::symbol);
    return found != lengthUnits.end() && found->size > 0 ? std::optional(found->size) : std::nullopt;
}

std::optional<double> validSize(double size) {
    return std::isnormal(size) && size > 0 ? std::optional(size) : std::nullopt;
}

std::optional<double> convertLength(double length, std::string_view from, std::string_view to) {
    if (metresPer(from) && metresPer(to) && from != to)
        return validSize(rounded(length * *metresPer(from) / *metresPer(to)));
    return from == to ? validSize(length) : std::nullopt;
}

std::optional<double> inSeconds(double duration, std::string_view unit) {
    const KnownUnit* known = findUnit(timeUnits, unit);
    return known ? validSize(rounded(duration * known->size)) : std::nullopt;
}

std::optional<Calibration> validCalibration(double pixelWidth, double pixelHeight, std::string_view unit) {
    if (!validSize(pixelWidth) || !validSize(pixelHeight))
        return std::nullopt;
    return Calibration{pixelWidth, pixelHeight, canonicalUnit(unit)};
}

std::optional<Calibration> calibrationFromMetres(double pixelWidth, double pixelHeight) {
    const std::string_view unit = pixelWidth < 1e-6 ? "nm" : pixelWidth < 1e-3 ? "µm" : "mm";
    const double metres = *metresPer(unit);
    return validCalibration(rounded(pixelWidth / metres), rounded(pixelHeight / metres), unit);
}

std::optional<Calibration> calibrationFromResolution(double x, double y, std::string_view unit) {
    return x > 0 && y > 0 ? validCalibration(rounded(1 / x), rounded(1 / y), unit) : std::nullopt;
}

} // namespace gyxel

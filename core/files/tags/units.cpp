#include "core/files/tags/units.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

struct LengthUnit {
    std::string_view symbol;
    double metres;
    /// In lower case and singular, between bars. \xB5 and \xC5 are µ and Å in Latin-1.
    std::string_view spellings;
};

constexpr std::array<LengthUnit, 10> lengthUnits{{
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

/// Sheds the noise of a division or a change of unit: 3.1006e-8 m is 31.006 nm, and not 31.005999999999997.
double tidied(double size) {
    return parseReal(formatNumber(size, 12)).value_or(size);
}

} // namespace

std::string canonicalUnit(std::string_view spelling) {
    std::string word = lowerCase(trim(spelling));
    if (word.size() > 3 && word.ends_with('s'))
        word.pop_back();
    for (const LengthUnit& unit : lengthUnits) {
        if (unit.spellings.find("|" + word + "|") != std::string_view::npos)
            return std::string(unit.symbol);
    }
    return std::string(trim(spelling));
}

std::optional<double> metresPer(std::string_view unit) {
    const auto found = std::ranges::find(lengthUnits, unit, &LengthUnit::symbol);
    return found != lengthUnits.end() && found->metres > 0 ? std::optional(found->metres) : std::nullopt;
}

std::optional<Calibration> validCalibration(double pixelWidth, double pixelHeight, std::string_view unit) {
    const auto valid = [](double size) { return std::isnormal(size) && size > 0; };
    if (!valid(pixelWidth) || !valid(pixelHeight))
        return std::nullopt;
    return Calibration{pixelWidth, pixelHeight, canonicalUnit(unit)};
}

std::optional<Calibration> calibrationFromMetres(double pixelWidth, double pixelHeight) {
    const std::string_view unit = pixelWidth < 1e-6 ? "nm" : pixelWidth < 1e-3 ? "µm" : "mm";
    const double metres = *metresPer(unit);
    return validCalibration(tidied(pixelWidth / metres), tidied(pixelHeight / metres), unit);
}

std::optional<Calibration> calibrationFromResolution(double x, double y, std::string_view unit) {
    return x > 0 && y > 0 ? validCalibration(tidied(1 / x), tidied(1 / y), unit) : std::nullopt;
}

} // namespace gyxel

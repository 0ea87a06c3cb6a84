#pragma once

#include "core/values/image.h"

namespace gyxel {

/// The one spelling of a unit of length: "micron", "um" and "μm" all give "µm", and "pixels" gives "px".
/// An unknown unit stays as it is.
std::string canonicalUnit(std::string_view spelling);
/// How many metres a canonical unit is; nothing for px and unknown units.
std::optional<double> metresPer(std::string_view unit);

/// The size itself if it is positive and finite; else nothing.
std::optional<double> validSize(double size);
/// A valid length in the canonical unit `from`, converted to `to`. Nothing if the two units cannot be compared.
std::optional<double> convertLength(double length, std::string_view from, std::string_view to);
/// A valid duration in seconds. An empty unit stands for seconds, and an unknown one gives nothing.
std::optional<double> inSeconds(double duration, std::string_view unit);

/// Nothing unless both sizes are positive and finite.
std::optional<Calibration> validCalibration(double pixelWidth, double pixelHeight, std::string_view unit);
/// The same for sizes in metres, given in whichever of nm, µm and mm reads best.
std::optional<Calibration> calibrationFromMetres(double pixelWidth, double pixelHeight);
/// The same for a resolution in pixels per unit.
std::optional<Calibration> calibrationFromResolution(double x, double y, std::string_view unit);

} // namespace gyxel

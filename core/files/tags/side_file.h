#pragma once

#include "core/files/reader/image_reader.h"

namespace gyxel {

/// Looks for the settings that JEOL, Hitachi or Tescan save beside `picture`, under the same name. Gives `series` their
/// pixel size and data bar, or warns that they do not fit it. Returns the path of the file, if there is one.
std::optional<std::filesystem::path> applySideFile(const std::filesystem::path& picture, ImageSeries& series,
                                                   ReadDiagnostics& diagnostics);

} // namespace gyxel

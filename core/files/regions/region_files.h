#pragma once

#include "core/files/read_diagnostics.h"
#include "core/values/regions.h"

#include <iosfwd>
#include <string_view>

// Each reader throws an `Error` for a damaged file, and for one beyond the memory budget. docs/regions.md tells what
// each format keeps.

namespace gyxel {

/// Whether the bytes start as an ImageJ .roi file does.
bool isRoi(std::string_view bytes);
/// `name` serves if the file holds none. Points on several pages give a region for each page.
Regions readRoi(std::string_view bytes, const std::string& name, ReadDiagnostics& diagnostics);
/// One .roi file, or one for each path of a line, since ImageJ has no line of several parts.
std::vector<std::string> roiFilesOf(const Region& region);
/// Throws an `Error` unless the regions fit in one .roi file.
void writeRoi(const Regions& regions, std::ostream& file);

/// A zip archive of .roi files, as ImageJ's ROI Manager saves it.
Regions readRoiSet(std::string_view bytes, ReadDiagnostics& diagnostics);
void writeRoiSet(const Regions& regions, std::ostream& file);

/// Whether a JSON text, or its start, is GeoJSON and no graph.
bool isGeoJson(std::string_view text);
Regions readGeoJson(std::string_view text, ReadDiagnostics& diagnostics);
void writeGeoJson(const Regions& regions, std::ostream& file);

/// Every field exactly, for `packValue`.
std::string packRegions(const Regions& regions);
Regions unpackRegions(std::string_view bytes);

} // namespace gyxel

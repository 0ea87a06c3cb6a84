#pragma once

#include "core/files/reader/image_reader.h"
#include "core/files/tags/directory.h"

#include <memory>

// Zeiss LSM files look like TIFFs, but break its rules in ways that libtiff refuses or misreads.

namespace gyxel {

bool isLsm(const TagDirectory& first);
/// Each stage position and each tile is a series. Throws `Error`.
std::unique_ptr<ImageReader> openLsm(const InputFile& file, const std::vector<TagDirectory>& directories);

} // namespace gyxel

#pragma once

#include "core/workspace/workspace.h"

namespace gyxel {

inline constexpr int workspaceFormatVersion = 1;

/// The bytes of a .gxw file: the chain as JSON and, if it has sources, a zero byte and their packed values.
std::string writeWorkspace(const Workspace& workspace);

/// Undoes `writeWorkspace`. It needs no registry, opens no file and runs nothing, so a step whose operator is missing
/// is kept as it is. If an icon has no position, all are laid out. Throws `Error`.
Workspace readWorkspace(std::string_view bytes);

} // namespace gyxel

#pragma once

#include "app/workbench/canvas/canvas.h"
#include "app/workbench/window/commands.h"

namespace gyxel {

/// Undo, the clipboard, and what can be done to the selected icons.
void addIconCommands(Commands& commands, Document& document, Canvas& canvas);

} // namespace gyxel

#pragma once

#include "app/workbench/window/workspace_files.h"

class QMainWindow;

namespace gyxel {

class OperatorList;

/// The menu bar and the tool bar. The operator menu, and `list` with it, follow the registry and the menu file.
void addMenus(QMainWindow& window, Commands& commands, Document& document, WorkspaceFiles& files, OperatorList& list);

/// The commands that apply to the selection, or to the canvas if nothing is selected.
void fillIconMenu(QMenu& menu, const Commands& commands, Document& document);

} // namespace gyxel

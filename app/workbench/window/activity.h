#pragma once

#include "app/workbench/document/document.h"

class QAction;
class QWidget;

namespace gyxel {

/// For the status bar: what is running, how far it is, and a button for `cancel`. Quick work does not show.
QWidget* newActivityBox(Document& document, QAction* cancel);

} // namespace gyxel

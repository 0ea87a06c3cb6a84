#pragma once

#include "app/workbench/document/document.h"

namespace gyxel {

/// The labels that a correction in the window of `shown` is meant for: `shown` itself, those that were painted into
/// it, or the last ones that were made from it. `Id::None` if there are none.
Id labelsBehind(const Document& document, Id shown);

/// Adds `edit` to the data node `labels`, as one step of undo. If they come from a macro that goes on to use them, that
/// is unfolded, so that its tables and pictures follow. A correction that would change nothing is announced, and left
/// out.
void correctLabels(Document& document, Id labels, const Edit& edit, const QString& title);

} // namespace gyxel

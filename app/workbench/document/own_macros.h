#pragma once

#include "app/workbench/document/document.h"

namespace gyxel {

// Changes to the macros that a workspace holds or calls.

/// `stem`, or with a number after it, so that no operator has it as its id.
std::string freeOperatorId(const Document& document, const std::string& stem);

/// Adds a macro under a free id, with an icon that has no inputs yet, and selects that. Returns the step. If the text
/// is wrong, it announces why and returns `Id::None`.
Id addMacro(Document& document, const std::string& stem, const std::string& text, const QString& title);

/// The text of the macro that `step` calls, even if it cannot run; unset if `step` calls no macro.
std::optional<std::string> macroTextOf(const Document& document, Id step);

/// Gives that macro another text, in all its steps. An installed macro stays as it is, and `step` gets a copy.
void rewriteMacro(Document& document, Id step, const std::string& text);

/// Reads the macro folders into `installed` again, announces what is wrong there, and updates the steps.
void reloadInstalledMacros(Document& document, Registry& installed);

} // namespace gyxel

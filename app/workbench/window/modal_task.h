#pragma once

#include "app/workbench/document/document.h"

namespace gyxel {

/// Runs `work` in the background, after the files that are being saved, and waits for it. Meanwhile windows paint but
/// take no input. Returns whether it succeeded; a failure is announced.
bool runModalTask(Document& document, const std::function<void()>& work);

} // namespace gyxel

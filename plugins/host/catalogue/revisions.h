#pragma once

#include "core/operator/operator.h"

namespace gyxel {

/// A text that changes when a plugin that `op` may run has changed. It is empty if `op` runs none.
///
/// A compiled or Python plugin decides what to call as it runs. So it counts as depending on every other plugin, and on
/// every macro that the user has installed.
std::string pluginRevisions(const Operator& op);

} // namespace gyxel

#pragma once

#include "plugins/host/calls/plugin_operator.h"

namespace gyxel {

/// Runs `plugin` on each case of the test.json in `project`, if there is one. A case passes if the plugin gives all its
/// outputs as declared, with the values that the case expects. Throws an `Error` that names the first that does not.
void runTestCases(const std::filesystem::path& project, Plugin plugin, const Registry& registry,
                  const LogListener& listener, Progress& progress);

} // namespace gyxel

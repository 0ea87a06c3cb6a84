#pragma once

#include "core/operator/registry.h"
#include "plugins/host/process/watchdog.h"

namespace gyxel {

enum class Testing { Run, Skip };

/// Compiles the project in `project`, runs its test.json, installs it, and puts its operator into `registry`. If a
/// step fails, the installed version stays. `listener` gets the lines of the compiler and the tests.
/// Gives the operator. Throws `Error` or `Cancelled`.
OperatorPtr buildPlugin(const std::filesystem::path& project, Registry& registry, Testing testing,
                        const LogListener& listener, Progress& progress);

/// Deletes a plugin that `buildPlugin` installed, and leaves its project alone. Throws an `Error` for any other folder,
/// which may hold the only copy of someone's work.
void uninstallPlugin(const std::filesystem::path& folder);

} // namespace gyxel

#pragma once

// The rules of a manifest, split as the pages of the Builder need them. Each throws a `UsageError`.

#include "plugins/host/manifest/manifest.h"

namespace gyxel {

/// Ids and names become folders and variables in five languages, so they are stricter than those of operators.
void checkPluginId(std::string_view id);
void checkPluginPorts(const Operator& declaration);
void checkPluginParameters(const Operator& declaration);
/// All of the above, and the rules of a program's command.
void checkManifest(const Manifest& manifest);

} // namespace gyxel

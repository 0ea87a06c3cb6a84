#pragma once

#include "core/operator/registry.h"
#include "plugins/host/manifest/manifest.h"
#include "plugins/host/process/watchdog.h"

namespace gyxel {

struct Plugin {
    std::filesystem::path folder;
    Manifest manifest;
    /// Changes whenever the manifest or the code does.
    std::string revision;
    /// The operators that it can call. Set by `pluginOperator`.
    const Registry* registry = nullptr;
};

/// The plugin as an ordinary operator, whose code runs in other processes. Its failures are `DetailedError`s that carry
/// the end of its log; `listener` gets every line. It calls the operators of `registry`, which must outlive it.
Operator pluginOperator(Plugin plugin, const Registry& registry, LogListener listener = {});

/// The plugin behind `op`, for as long as `op` lives; null for any other operator.
const Plugin* pluginOf(const Operator& op);

} // namespace gyxel

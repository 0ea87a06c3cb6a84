#pragma once

#include "core/operator/call.h"
#include "core/operator/registry.h"
#include "plugins/host/calls/plugin_worker.h"

namespace gyxel {

/// Runs one call of a plugin in `worker`, and answers its requests. The operators that it calls come from `registry`.
/// After an exception the worker cannot be used again.
std::vector<Value> callWorker(PluginWorker& worker, Watchdog& watchdog, Call& call, const Registry& registry);

} // namespace gyxel

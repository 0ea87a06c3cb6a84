#pragma once

#include "core/operator/registry.h"
#include "plugins/host/calls/plugin_worker.h"

namespace gyxel {

/// Has `worker` serve one call of the operator `declaration`, and answers what it asks meanwhile. The operators that it
/// calls come from `registry`. After an exception the worker is fit for nothing more.
std::vector<Value> serveCall(PluginWorker& worker, Watch& watch, const Operator& declaration, Call& call,
                             const Registry& registry);

} // namespace gyxel

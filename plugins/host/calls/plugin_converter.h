#pragma once

#include "core/files/reader/converters.h"
#include "plugins/host/calls/plugin_operator.h"

namespace gyxel {

/// The converter of a plugin whose manifest names extensions. It keeps its latest results, up to the memory budget, so
/// that the series of one file need one conversion.
Converter pluginConverter(const Plugin& plugin);

} // namespace gyxel

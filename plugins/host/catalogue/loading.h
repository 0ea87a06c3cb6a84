#pragma once

#include "plugins/host/calls/plugin_operator.h"

namespace gyxel {

/// Something that was found in a plugin folder.
struct PluginEntry {
    std::filesystem::path folder;
    /// Empty if it could not be read.
    std::optional<Manifest> manifest;
    /// Why it is not loaded, as one line; empty if it is.
    std::string problem;

    /// Its id, or the name of its folder if the manifest could not be read.
    std::string name() const;
};

struct PluginScan {
    std::vector<PluginEntry> entries;
    /// The operators that were added, replaced or removed.
    std::vector<std::string> changedIds;
};

/// Updates the plugins in `registry` from the plugin folders. Of two with one id, the first is loaded. It reads
/// manifests and library headers, and runs no plugin code. A faulty plugin has its problem in its entry.
PluginScan loadPlugins(Registry& registry);

/// The plugin in `folder`. Throws an `Error` if its manifest is wrong, or its code is missing or damaged.
Plugin readPlugin(const std::filesystem::path& folder);

} // namespace gyxel

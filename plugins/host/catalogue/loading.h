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

    /// Its id, or failing that the name of its folder.
    std::string name() const;
};

struct PluginScan {
    std::vector<PluginEntry> entries;
    /// The operators that were added, replaced or removed.
    std::vector<std::string> changedIds;
};

/// Makes the plugins of `registry` those of the plugin folders; the first with an id gets it. It reads manifests and
/// the heads of libraries, and runs no plugin's code. Whatever is wrong with a plugin ends up in its entry.
PluginScan loadPlugins(Registry& registry);

/// The plugin in `folder`. Throws an `Error` if its manifest is wrong, or its code is missing or damaged.
Plugin readPlugin(const std::filesystem::path& folder);

} // namespace gyxel

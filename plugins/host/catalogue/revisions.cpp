#include "plugins/host/catalogue/revisions.h"

#include "core/base/folders.h"
#include "core/macro/macro_operator.h"
#include "plugins/host/calls/plugin_operator.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace gyxel {
namespace {

/// The Python files beside a plugin's own, and in its packages. Other files do not count, since it may write them.
void addModuleTimes(const std::filesystem::path& folder, std::set<std::string>& times) {
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
        if (entry.path().extension() == ".py" && entry.path().filename() != "plugin.py")
            times.insert(std::to_string(entry.last_write_time(ignored).time_since_epoch().count()));
        else if (exists(entry.path() / "__init__.py", ignored))
            addModuleTimes(entry.path(), times);
    }
}

/// Collects the plugins that `op` is or calls by way of macros.
void addPlugins(const Operator& op, std::set<const Operator*>& seen, std::vector<const Plugin*>& plugins) {
    if (!seen.insert(&op).second)
        return;
    if (const Plugin* plugin = pluginOf(op))
        plugins.push_back(plugin);
    if (const auto macro = macroOf(op)) {
        for (const ProgramStep& step : macro->steps)
            addPlugins(*step.op, seen, plugins);
    }
}

} // namespace

std::string pluginRevisions(const Operator& op) {
    std::set<const Operator*> seen;
    std::vector<const Plugin*> plugins;
    addPlugins(op, seen, plugins);
    const auto caller =
        std::ranges::find_if(plugins, [](const Plugin* plugin) { return plugin->manifest.language.has_value(); });
    const auto callable = caller == plugins.end() ? std::vector<OperatorPtr>() : (*caller)->registry->all();
    std::string revisions;
    for (const OperatorPtr& other : callable) {
        addPlugins(*other, seen, plugins);
        if (const auto macro = macroOf(*other); macro && macro->path.parent_path() == userDataFolder() / "macros")
            revisions += macro->text;
    }
    for (const Plugin* plugin : plugins) {
        std::set<std::string> times;
        addModuleTimes(plugin->folder, times);
        revisions += std::accumulate(times.begin(), times.end(), plugin->revision) + "\n";
    }
    return revisions;
}

} // namespace gyxel

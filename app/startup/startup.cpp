#include "app/startup/startup.h"

#include "core/base/folders.h"
#include "core/base/text.h"
#include "core/macro/macro_file.h"
#include "operators/catalogue.h"
#include "plugins/host/catalogue/loading.h"

#include <algorithm>

namespace gyxel {
namespace {

void addMacro(const std::filesystem::path& file, Registry& registry) {
    const OperatorPtr taken = registry.find(macroIdOf(file));
    if (taken && !macroOf(*taken))
        throw Error(file.string() + ": the name '" + taken->id + "' belongs to an operator; rename the file");
    registry.replace(loadMacro(file, registry));
}

void addRevisions(const Operator& op, std::set<const Operator*>& seen, std::string& revisions) {
    if (!seen.insert(&op).second)
        return;
    if (const Plugin* plugin = pluginOf(op))
        revisions += plugin->revision + "\n";
    if (const auto macro = macroOf(op)) {
        for (const ProgramStep& step : macro->steps)
            addRevisions(*step.op, seen, revisions);
    }
}

} // namespace

std::vector<std::string> fillRegistry(Registry& registry) {
    registerBuiltInOperators(registry);
    std::vector<std::string> problems;
    for (const PluginEntry& entry : loadPlugins(registry).entries) {
        if (!entry.problem.empty())
            problems.push_back("plugin " + entry.name() + ": " + entry.problem);
    }
    std::ranges::move(reloadMacros(registry), std::back_inserter(problems));
    return problems;
}

std::vector<std::string> reloadMacros(Registry& registry) {
    const std::vector folders{stockMacroFolder(), userMacroFolder()};
    for (const OperatorPtr& op : registry.all()) {
        const auto macro = macroOf(*op);
        if (macro && std::ranges::count(folders, macro->path.parent_path()) > 0)
            registry.remove(op->id);
    }
    std::vector<std::string> problems;
    for (const std::filesystem::path& folder : folders) {
        for (const std::filesystem::path& file : macroFilesIn(folder)) {
            try {
                addMacro(file, registry);
            } catch (const Error& error) {
                problems.emplace_back(error.what());
            }
        }
    }
    return problems;
}

std::filesystem::path stockMacroFolder() {
    return shareFolder() / "macros";
}

std::filesystem::path userMacroFolder() {
    return userDataFolder() / "macros";
}

OperatorPtr findOperator(const std::string& name, const Registry& registry) {
    if (OperatorPtr op = registry.find(name))
        return op;
    // In the two folders this also finds a macro that was left out as faulty, and loading it tells why.
    const std::string file = name + ".gxm";
    for (const std::filesystem::path& path :
         {std::filesystem::path(name), std::filesystem::path(file), userMacroFolder() / file, stockMacroFolder() / file,
          userMacroFolder() / name, stockMacroFolder() / name}) {
        std::error_code ignored;
        if (is_regular_file(path, ignored))
            return std::make_shared<const Operator>(loadMacro(path, registry));
    }
    if (name.find_first_of("./") != std::string::npos)
        throw UsageError(name + ": there is no such macro file; check the path");
    return registry.get(name);
}

std::string pluginRevisions(const Operator& op) {
    std::set<const Operator*> seen;
    std::string revisions;
    addRevisions(op, seen, revisions);
    return revisions;
}

} // namespace gyxel

#include "app/cli/plugin_command.h"

#include "app/cli/console.h"
#include "app/startup/startup.h"
#include "core/base/error.h"
#include "plugins/host/catalogue/loading.h"
#include "plugins/host/project/build.h"
#include "plugins/host/project/project.h"

#include <algorithm>
#include <iostream>

namespace gyxel::cli {
namespace {

/// On an existing project it keeps the declaration, and brings untouched starter files up to date with it.
void startPlugin(const Request& request, const Registry& registry) {
    const Language language = parseLanguage(request.language);
    const std::filesystem::path folder = request.folder;
    checkIdIsFree(request.subject, folder, registry);
    checkProjectFolder(folder, request.subject);
    Manifest manifest =
        exists(folder / manifestFile) ? readManifest(folder) : starterManifest(request.subject, language);
    manifest.language = language;
    const auto source = writeProject(folder, manifest);
    std::cout << "Write your code in " << printable(source.string()) << ", and declare ports and parameters in "
              << manifestFile << ".\nThen run 'gyxel-cli plugin build' on that folder.\n";
    try {
        checkTools(language);
    } catch (const Error& missing) {
        tell(std::string("before you build: ") + missing.what());
    }
}

void buildAndInstall(const Request& request, Registry& registry) {
    Progress progress;
    const auto show = [](std::string_view line) { std::cerr << line << '\n'; };
    const Testing testing = request.skipTest ? Testing::Skip : Testing::Run;
    const OperatorPtr op = buildPlugin(request.subject, registry, testing, show, progress);
    std::cout << "Installed " << op->id << " in " << printable(pluginOf(*op)->folder.string()) << '\n';
}

void listPlugins(Registry& registry) {
    for (const PluginEntry& entry : loadPlugins(registry).entries) {
        std::cout << printable(entry.name()) << '\t' << printable(entry.folder.string()) << '\t'
                  << (entry.problem.empty() ? "loaded" : printable(entry.problem)) << '\n';
    }
}

void removePlugin(const std::string& id, Registry& registry) {
    const auto entries = loadPlugins(registry).entries;
    const auto found = std::ranges::find(entries, id, &PluginEntry::name);
    if (found == entries.end())
        throw UsageError("there is no plugin '" + id + "'; 'gyxel-cli plugin list' shows them all");
    uninstallPlugin(found->folder);
}

} // namespace

void runPluginCommand(const Request& request) {
    Registry registry;
    fillRegistry(registry);
    if (request.command == Command::PluginNew)
        startPlugin(request, registry);
    else if (request.command == Command::PluginBuild)
        buildAndInstall(request, registry);
    else if (request.command == Command::PluginList)
        listPlugins(registry);
    else
        removePlugin(request.subject, registry);
}

} // namespace gyxel::cli

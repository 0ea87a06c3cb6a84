#include "plugins/host/catalogue/loading.h"

#include "core/base/error.h"
#include "plugins/host/calls/plugin_converter.h"
#include "plugins/host/calls/program_call.h"
#include "plugins/host/catalogue/plugin_folders.h"

#include <elf.h>
#include <link.h>

#include <algorithm>
#include <cstring>
#include <fstream>

namespace gyxel {
namespace {

using ElfHeader = ElfW(Ehdr);

ElfHeader elfHeaderOf(const std::filesystem::path& file) {
    ElfHeader header{};
    std::ifstream(file, std::ios::binary).read(reinterpret_cast<char*>(&header), sizeof header);
    return header;
}

void checkLibrary(const std::filesystem::path& file) {
    static const ElfHeader own = elfHeaderOf("/proc/self/exe");
    const ElfHeader header = elfHeaderOf(file);
    const bool isLibrary = std::memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 && header.e_type == ET_DYN;
    if (isLibrary && own.e_machine != EM_NONE && header.e_machine != own.e_machine)
        throw Error("its plugin.so was built for another processor; rebuild it on this machine");
    // The table of sections ends the file, so a copy that was cut short lacks it.
    if (!isLibrary ||
        header.e_shoff + std::uint64_t{header.e_shnum} * header.e_shentsize > std::filesystem::file_size(file))
        throw Error("its plugin.so is damaged; rebuild it or copy it again");
}

Plugin checkedPlugin(const std::filesystem::path& folder, const Manifest& manifest) {
    const auto code = manifest.language ? folder / infoOf(*manifest.language).loadedFile : programOf(manifest, folder);
    if (!std::filesystem::is_regular_file(code))
        throw Error("its " + code.filename().string() + " is missing; build it with 'gyxel-cli plugin build'");
    if (manifest.language && manifest.language != Language::Python)
        checkLibrary(code);
    const auto changed = [](const auto& file) {
        return std::to_string(std::filesystem::last_write_time(file).time_since_epoch().count()) + " ";
    };
    return {folder, manifest, changed(folder / manifestFile) + changed(code)};
}

/// Libraries and manifests outside a folder of their own are listed too, so that the user learns why they do not load.
std::vector<std::filesystem::path> candidatesIn(const std::filesystem::path& folder) {
    checkPluginFolder(folder);
    std::vector<std::filesystem::path> found;
    if (!std::filesystem::exists(folder))
        return found;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        const auto& path = entry.path();
        std::error_code ignored;
        const bool likely = entry.is_directory(ignored) || path.extension() == ".so" || path.extension() == ".json";
        if (likely && !path.filename().string().starts_with('.'))
            found.push_back(path);
    }
    std::ranges::sort(found);
    return found;
}

class PluginLoader {
public:
    explicit PluginLoader(Registry& registry) : registry_(registry) {}

    void loadFolder(const std::filesystem::path& folder) {
        try {
            for (const auto& candidate : candidatesIn(folder))
                loadEntry(scan_.entries.emplace_back(PluginEntry{candidate}));
        } catch (const std::exception& failure) {
            scan_.entries.push_back({folder, std::nullopt, describe(failure)});
        }
    }

    PluginScan finish() {
        for (const OperatorPtr& op : registry_.all()) {
            if (pluginOf(*op) &&
                (!loaded_.contains(op->id) || std::ranges::count(converters_, op->id, &Converter::name) > 0)) {
                registry_.remove(op->id);
                scan_.changedIds.push_back(op->id);
            }
        }
        setConverters(std::move(converters_));
        return std::move(scan_);
    }

private:
    void loadEntry(PluginEntry& entry) {
        try {
            entry.manifest = readManifest(entry.folder);
            add(checkedPlugin(entry.folder, *entry.manifest));
        } catch (const std::exception& failure) {
            entry.problem = describe(failure);
        }
    }

    void add(const Plugin& plugin) {
        const std::string& id = plugin.manifest.declaration.id;
        if (loaded_.contains(id))
            throw Error("the id '" + id + "' is taken by the plugin in " + loaded_[id].string() + "; remove one");
        const OperatorPtr before = registry_.find(id);
        const Plugin* earlier = before ? pluginOf(*before) : nullptr;
        if (before && !earlier)
            throw Error("the id '" + id + "' is taken by another operator; give the plugin another");
        if (!plugin.manifest.extensions.empty()) {
            converters_.push_back(pluginConverter(plugin));
        } else if (!earlier || earlier->folder != plugin.folder || earlier->revision != plugin.revision) {
            registry_.replace(pluginOperator(plugin, registry_));
            scan_.changedIds.push_back(id);
        }
        loaded_[id] = plugin.folder;
    }

    Registry& registry_;
    PluginScan scan_;
    std::vector<Converter> converters_;
    std::map<std::string, std::filesystem::path> loaded_;
};

} // namespace

std::string PluginEntry::name() const {
    return manifest ? manifest->declaration.id : folder.filename().string();
}

PluginScan loadPlugins(Registry& registry) {
    PluginLoader loader(registry);
    for (const auto& folder : pluginFolders())
        loader.loadFolder(folder);
    return loader.finish();
}

Plugin readPlugin(const std::filesystem::path& folder) {
    return checkedPlugin(folder, readManifest(folder));
}

} // namespace gyxel

#include "plugins/host/project/project.h"

#include "core/base/error.h"
#include "core/files/atomic_file.h"
#include "plugins/host/calls/plugin_operator.h"
#include "plugins/host/catalogue/plugin_folders.h"
#include "plugins/host/manifest/checks.h"
#include "plugins/host/process/programs.h"
#include "plugins/host/process/temporary_folder.h"
#include "plugins/host/project/starter.h"

namespace gyxel {
namespace {

constexpr std::uint64_t sourceBytes = 1 << 26;

std::optional<Manifest> manifestIn(const std::filesystem::path& folder) {
    return std::filesystem::exists(folder / manifestFile) ? std::optional(readManifest(folder)) : std::nullopt;
}

void requireProgram(std::string_view program, std::string_view package) {
    if (findProgram(program).empty())
        throw Error(std::string(program) + " is not installed; install the package " + std::string(package));
}

} // namespace

Manifest starterManifest(std::string id, Language language) {
    Manifest manifest{.language = language};
    manifest.declaration = {.title = titleOf(id),
                            .help = "Copies its input.",
                            .menu = "Plugins",
                            .inputs = {ports::image("image")},
                            .outputs = {ports::image("result")}};
    manifest.declaration.id = std::move(id);
    return manifest;
}

void checkIdIsFree(const std::string& id, const std::filesystem::path& project, const Registry& registry) {
    checkPluginId(id);
    const OperatorPtr existing = registry.find(id);
    if (!existing)
        return;
    const Plugin* plugin = pluginOf(*existing);
    if (!plugin)
        throw UsageError("the id '" + id + "' is taken by the operator " + existing->title + "; choose another");
    if (sameFolder(plugin->folder, project))
        return;
    // If the recorded project is gone, it was probably moved, and this may be it.
    const auto origin = recordedProject(plugin->folder);
    const bool moved = !origin.empty() && !std::filesystem::exists(origin / manifestFile);
    if (!sameFolder(origin, project) && !(moved && std::filesystem::exists(project / manifestFile)))
        throw UsageError("the id '" + id + "' is taken by the plugin in " + plugin->folder.string() +
                         "; choose another, or remove that plugin");
}

void checkProjectFolder(const std::filesystem::path& folder, const std::string& id) {
    if (folder.empty())
        throw UsageError("the project has no folder; choose one");
    if (const auto existing = manifestIn(folder)) {
        if (existing->declaration.id != id)
            throw UsageError(folder.string() + " holds the plugin " + existing->declaration.id +
                             "; choose another folder");
    } else if (std::filesystem::exists(folder / "CMakeLists.txt") || std::filesystem::exists(folder / "test.json")) {
        throw UsageError(folder.string() + " holds another project; choose an empty folder");
    }
}

std::filesystem::path writeProject(const std::filesystem::path& folder, const Manifest& manifest) {
    checkManifest(manifest);
    const auto files = starterFiles(manifest);
    const auto earlier = manifestIn(folder);
    auto untouched = earlier && earlier->language ? starterFiles(*earlier) : decltype(files){};
    std::erase_if(untouched, [&](const auto& file) {
        const auto path = folder / file.first;
        return !std::filesystem::exists(path) || readBytes(path, sourceBytes) != file.second;
    });
    if (earlier && earlier->language != manifest.language && files.contains("CMakeLists.txt") &&
        std::filesystem::exists(folder / "CMakeLists.txt") && !untouched.contains("CMakeLists.txt"))
        throw Error(folder.string() + ": its CMakeLists.txt was changed for another language; move that file away");

    makeFolder(folder);
    for (const auto& [name, text] : files) {
        if (untouched.erase(name) > 0 || !std::filesystem::exists(folder / name))
            writeBytes(folder / name, text);
    }
    for (const auto& [name, text] : untouched)
        std::filesystem::remove(folder / name);
    writeBytes(folder / manifestFile, manifestText(manifest));
    return folder / infoOf(*manifest.language).sourceFile;
}

void checkTools(Language language) {
    if (language == Language::Python) {
        pythonWithNumpy();
        return;
    }
    const LanguageInfo& info = infoOf(language);
    if (environmentText(std::string(info.compilerVariable).c_str()).empty())
        requireProgram(info.compiler, info.package);
    requireProgram("cmake", "cmake");
    if (findProgram("make").empty())
        requireProgram("ninja", "ninja-build");
}

} // namespace gyxel

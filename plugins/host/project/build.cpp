#include "plugins/host/project/build.h"

#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "plugins/host/catalogue/loading.h"
#include "plugins/host/catalogue/plugin_folders.h"
#include "plugins/host/process/programs.h"
#include "plugins/host/process/temporary_folder.h"
#include "plugins/host/project/project.h"
#include "plugins/host/project/test_cases.h"

#include <algorithm>
#include <utility>

namespace gyxel {
namespace {

namespace fs = std::filesystem;

constexpr double compileSeconds = 3600;

bool isCompiled(const Manifest& manifest) {
    return manifest.language && manifest.language != Language::Python;
}

void runCMake(std::vector<std::string> arguments, const fs::path& project, const LogListener& listener,
              const Progress& progress) {
    arguments.insert(arguments.begin(), findProgram("cmake"));
    ChildProcess process({std::move(arguments), project, {{"NINJA_STATUS", ""}}});
    Watchdog watchdog(process, progress, compileSeconds, listener);
    const ExitStatus status = watchdog.waitForExit();
    watchdog.log();
    if (!status.succeeded())
        throw Error(project.string() + ": it does not compile; correct the errors that the compiler lists");
}

void compile(const fs::path& project, Language language, const LogListener& listener, const Progress& progress) {
    // CMake's cache holds paths, so it is made again when the project or Gyxel has moved.
    const std::vector<std::string> configure{"--fresh",
                                             "--log-level=WARNING",
                                             "-S" + project.string(),
                                             "-Bbuild",
                                             findProgram("ninja").empty() ? "-GUnix Makefiles" : "-GNinja",
                                             "-DCMAKE_BUILD_TYPE=Release",
                                             "-DGyxel_DIR:PATH=" + (shareFolder() / "cmake").string()};
    const std::string stamp = join(configure, "\n") + "\n" + std::string(infoOf(language).name);
    const fs::path stampFile = project / "build" / "configured.txt";
    if (!fs::exists(stampFile) || readBytes(stampFile, 1 << 20) != stamp) {
        const auto skipStatusLines = [&](std::string_view line) {
            if (!line.starts_with("-- "))
                listener(line);
        };
        runCMake(configure, project, skipStatusLines, progress);
        writeBytes(stampFile, stamp);
    }
    // After "FAILED:", Ninja repeats the whole command, which would hide the compiler's message.
    bool commandFollows = false;
    const auto skipCommands = [&](std::string_view line) {
        const bool failed = line.starts_with("FAILED: ");
        if (!std::exchange(commandFollows, failed) && !failed && !line.starts_with("ninja: "))
            listener(line);
    };
    runCMake({"--build", "build"}, project, skipCommands, progress);
}

/// Copies what a plugin needs in order to run.
void stage(const fs::path& project, const Manifest& manifest, const fs::path& target) {
    fs::create_directory(target);
    if (isCompiled(manifest))
        fs::copy(project / "build" / "plugin.so", target);
    for (const auto& entry : fs::directory_iterator(project)) {
        const std::string name = entry.path().filename();
        const bool needed = name == manifestFile || name == "data";
        const bool script = !isCompiled(manifest) && entry.is_regular_file() && !name.starts_with('.');
        if (needed || script || (!isCompiled(manifest) && fs::exists(entry.path() / "__init__.py")))
            fs::copy(entry.path(), target / name, fs::copy_options::recursive);
    }
    recordProject(target, project);
}

void checkWasInstalled(const fs::path& folder) {
    if (recordedProject(folder).empty())
        throw Error(folder.string() + ": Gyxel did not install this folder and will not delete it; move it away");
}

/// A project inside a plugin folder is used where it is, and not copied.
bool isInPluginFolder(const fs::path& project) {
    return std::ranges::any_of(pluginFolders(), [&](const fs::path& folder) {
        return folder.is_absolute() && sameFolder(folder, project.parent_path());
    });
}

void install(const fs::path& staged, const fs::path& target) {
    const fs::path backup = staged.parent_path() / "previous";
    const bool replaces = fs::exists(target);
    if (replaces) {
        checkWasInstalled(target);
        fs::rename(target, backup);
    }
    try {
        fs::rename(staged, target);
    } catch (const fs::filesystem_error&) {
        if (replaces)
            fs::rename(backup, target);
        throw;
    }
}

OperatorPtr buildProject(const fs::path& project, const Manifest& manifest, Registry& registry, Testing testing,
                         const LogListener& listener, Progress& progress) {
    const std::string& id = manifest.declaration.id;
    checkIdIsFree(id, project, registry);
    const bool inPlace = isInPluginFolder(project);
    const fs::path target = inPlace ? project : installFolder() / id;
    if (manifest.language)
        checkTools(*manifest.language);
    if (isCompiled(manifest))
        compile(project, *manifest.language, listener, progress);

    makeFolder(target.parent_path());
    const TemporaryFolder staging(target.parent_path());
    const fs::path staged = staging.path() / "staged";
    stage(project, manifest, staged);
    Plugin candidate = readPlugin(staged);
    // A traceback should name the author's files, not their copies.
    if (manifest.language == Language::Python)
        candidate.folder = project;
    const bool isReader = !manifest.extensions.empty();
    if (testing == Testing::Run && !isReader)
        runTestCases(project, candidate, registry, listener, progress);
    progress.check();

    if (!inPlace)
        install(staged, target);
    else if (isCompiled(manifest))
        fs::rename(staged / "plugin.so", target / "plugin.so");
    if (isReader) {
        loadPlugins(registry);
        return std::make_shared<const Operator>(pluginOperator(readPlugin(target), registry));
    }
    registry.replace(pluginOperator(readPlugin(target), registry));
    return registry.get(id);
}

} // namespace

OperatorPtr buildPlugin(const fs::path& project, Registry& registry, Testing testing, const LogListener& listener,
                        Progress& progress) {
    const Manifest manifest = readManifest(project);
    try {
        return buildProject(fs::canonical(project), manifest, registry, testing, listener, progress);
    } catch (const fs::filesystem_error& failure) {
        throw Error(failure.path1().string() + ": " + failure.code().message() +
                    "; check the project's files, and the permissions of the plugin folder");
    }
}

void uninstallPlugin(const fs::path& folder) {
    checkWasInstalled(folder);
    std::error_code error;
    fs::remove_all(folder, error);
    if (error)
        throw Error(folder.string() + ": cannot delete: " + error.message() + "; check its permissions");
}

} // namespace gyxel

#include "plugins/host/catalogue/plugin_folders.h"

#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "plugins/host/process/programs.h"

#include <algorithm>

namespace gyxel {
namespace {

constexpr std::string_view projectRecord = ".project";

} // namespace

std::vector<std::filesystem::path> pluginFolders() {
    std::vector<std::string> entries = splitText(environmentText("GYXEL_PLUGIN_PATH"), ':');
    entries.push_back(userDataFolder() / "plugins");
    std::vector<std::filesystem::path> folders;
    for (const std::filesystem::path entry : entries) {
        const auto repeats = [&](const auto& earlier) { return earlier.is_absolute() && sameFolder(earlier, entry); };
        if (!entry.empty() && std::ranges::none_of(folders, repeats))
            folders.push_back(entry);
    }
    return folders;
}

void checkPluginFolder(const std::filesystem::path& folder) {
    if (folder.is_relative())
        throw Error("GYXEL_PLUGIN_PATH holds the relative path '" + folder.string() + "'; give its full path");
}

std::filesystem::path installFolder() {
    auto folder = pluginFolders().front();
    checkPluginFolder(folder);
    return folder;
}

std::filesystem::path recordedProject(const std::filesystem::path& folder) {
    try {
        return readBytes(folder / projectRecord, 1 << 16);
    } catch (const Error&) {
        return {};
    }
}

void recordProject(const std::filesystem::path& folder, const std::filesystem::path& project) {
    writeBytes(folder / projectRecord, project.string());
}

bool sameFolder(const std::filesystem::path& a, const std::filesystem::path& b) {
    std::error_code ignored;
    return std::filesystem::equivalent(a, b, ignored);
}

} // namespace gyxel

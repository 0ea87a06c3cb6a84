#pragma once

#include <filesystem>
#include <vector>

namespace gyxel {

/// The entries of `GYXEL_PLUGIN_PATH`, then the user's own plugin folder. A relative entry is listed, but nothing may
/// be loaded from it: it would depend on the working directory.
std::vector<std::filesystem::path> pluginFolders();
/// The first of them, where plugins are installed. Throws an `Error` if it is relative.
std::filesystem::path installFolder();
/// Throws an `Error` if `folder` is relative.
void checkPluginFolder(const std::filesystem::path& folder);

/// The project from which the plugin in `folder` was installed; empty if it was put there by hand.
std::filesystem::path recordedProject(const std::filesystem::path& folder);
void recordProject(const std::filesystem::path& folder, const std::filesystem::path& project);

/// Whether both exist and are the same.
bool sameFolder(const std::filesystem::path& a, const std::filesystem::path& b);

} // namespace gyxel

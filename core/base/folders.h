#pragma once

#include <filesystem>

namespace gyxel {

/// The folder of the running program.
std::filesystem::path programFolder();
/// What ships with Gyxel (stock macros, templates, the manual): share/gyxel beside the program's folder.
std::filesystem::path shareFolder();
/// The user's macros and plugins, by default ~/.local/share/gyxel. It may not exist yet.
std::filesystem::path userDataFolder();
/// The user's settings, by default ~/.config/gyxel. It may not exist yet.
std::filesystem::path userConfigFolder();

} // namespace gyxel

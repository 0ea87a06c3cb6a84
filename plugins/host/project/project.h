#pragma once

// A project is the folder in which an author works: plugin.json, the code, test.json and, for a compiled language,
// CMakeLists.txt.

#include "core/operator/registry.h"
#include "plugins/host/manifest/manifest.h"

namespace gyxel {

/// One image in, one image out.
Manifest starterManifest(std::string id, Language language);

/// Throws a `UsageError` if `id` is ill-formed, or taken by anything but an earlier build of `project`.
void checkIdIsFree(const std::string& id, const std::filesystem::path& project, const Registry& registry);

/// Throws a `UsageError` unless `folder` is new, holds none of a project's files, or is the project of `id`.
void checkProjectFolder(const std::filesystem::path& folder, const std::string& id);

/// Writes the manifest, and starter files that suit it. A file that the author has changed is never touched.
/// Gives the file of the author's code. Throws `Error`.
std::filesystem::path writeProject(const std::filesystem::path& folder, const Manifest& manifest);

/// Throws an `Error` that names what is missing to build in `language`, and the package that provides it.
void checkTools(Language language);

} // namespace gyxel

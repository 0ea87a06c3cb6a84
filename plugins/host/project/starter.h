#pragma once

#include "plugins/host/manifest/manifest.h"

namespace gyxel {

/// The files of a new project other than its manifest, by name: the templates of its language, filled in.
///
/// In a template, lines that start with "@role|" are repeated for each port or parameter in that role, with its name
/// for @name@. Only the id and those names reach the code, and both are checked; titles, help and defaults stay in the
/// manifest, so no text of the user's needs quoting.
std::map<std::string, std::string> starterFiles(const Manifest& manifest);

/// For each input and parameter, the expression that reads it in the manifest's language.
std::vector<std::string> readingExpressions(const Manifest& manifest);

} // namespace gyxel

#pragma once

#include "core/macro/macro_operator.h"

namespace gyxel {

/// The id of the macro in a file: its stem, with `_` for whatever a name cannot hold.
std::string macroIdOf(const std::filesystem::path& file);
/// The .gxm files of a folder, in the order of their names; none if it cannot be read.
std::vector<std::filesystem::path> macroFilesIn(const std::filesystem::path& folder);

/// The macro in `file`, as an operator. A name that it calls is, in this order: an operator of `registry` that is no
/// macro, a macro file beside it, a macro of `registry`. Throws a `MacroError` that names the file, or `Error`.
Operator loadMacro(const std::filesystem::path& file, const Registry& registry);
/// The same, as if `file` held `bytes`. An empty `file` has nothing beside it.
Operator loadMacro(const std::filesystem::path& file, std::string_view bytes, const Registry& registry);

} // namespace gyxel

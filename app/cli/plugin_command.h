#pragma once

#include "app/cli/request.h"

namespace gyxel::cli {

/// Does what `gyxel-cli plugin …` asks. Throws `UsageError` or `Error`.
void runPluginCommand(const Request& request);

} // namespace gyxel::cli

#pragma once

#include <string>
#include <vector>

namespace gyxel::cli {

/// Does what `words`, the arguments after the program's name, ask for. Returns 0 if done, 1 if failed, and 2 for a
/// wrong call.
int runCommandLine(std::vector<std::string> words);

} // namespace gyxel::cli

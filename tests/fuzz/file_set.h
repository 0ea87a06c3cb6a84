#pragma once

#include <string_view>

namespace gyxel::test {

/// A seed that starts with this mark stands for several files. The rest of its first line is the name to open, with
/// any options. Each further mark is followed by the name of a file, a line feed, and the bytes of that file.
inline constexpr std::string_view fileMark = "\n--file--";

} // namespace gyxel::test

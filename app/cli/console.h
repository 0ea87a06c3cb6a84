#pragma once

#include <string>
#include <string_view>

namespace gyxel::cli {

/// `text` on one line, with control characters spelt out, so that no file name can steer a terminal.
std::string printable(std::string_view text);

/// One line on standard error.
void tell(std::string_view message);
/// The lines that go with a failure, such as the end of a plugin's log, indented on standard error.
void tellDetails(std::string_view details);

} // namespace gyxel::cli

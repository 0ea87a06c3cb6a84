#pragma once

// The runner's end of the socket to Gyxel.

#include "plugins/host/wire/message.h"

namespace gyxel::runner {

/// Sends a message that has no answer. Safe from any thread.
void tell(wire::Writer& message);
/// Waits for the next message. Ends the process if Gyxel has hung up.
wire::Reader listen();
wire::Reader ask(wire::Writer& message);

/// Ends the call as failed.
[[noreturn]] void fail(const std::string& message);
/// A text that the plugin passed, which must not be null.
std::string_view textOf(const char* text);

/// Takes SIGTERM for Gyxel's request to stop.
void watchForCancellation();
bool cancelled();

} // namespace gyxel::runner

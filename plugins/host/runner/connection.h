#pragma once

// The runner's end of the socket to Gyxel.

#include "plugins/host/wire/messages.h"

namespace gyxel::runner {

/// Sends a request that has no reply. Safe from any thread.
void send(const wire::Request& request);
/// Waits for the next message. Ends the process if Gyxel has closed the socket.
wire::Reply receive();
/// Sends a request and waits for its reply.
wire::Reply roundTrip(const wire::Request& request);

/// Ends the call as failed.
[[noreturn]] void fail(const std::string& message);
/// Ends the call if the plugin passed null for `text`.
std::string_view textOf(const char* text);

/// Gyxel cancels a call with SIGTERM. After this, the signal only makes `cancelled` true.
void catchCancellation();
bool cancelled();

} // namespace gyxel::runner

#include "plugins/host/runner/link.h"

#include <sys/socket.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <mutex>

namespace gyxel::runner {
namespace {

std::atomic<bool> stopRequested = false;

std::string receive(std::size_t length) {
    std::string bytes(length, '\0');
    for (std::size_t done = 0; done < length;) {
        const ssize_t got = recv(wire::socketDescriptor, bytes.data() + done, length - done, 0);
        if (got > 0)
            done += got;
        else if (got == 0 || errno != EINTR)
            _exit(1);
    }
    return bytes;
}

} // namespace

void tell(wire::Writer& message) {
    static std::mutex guard;
    const std::scoped_lock lock(guard);
    for (std::string_view rest = message.framed(); !rest.empty();) {
        const ssize_t sent = send(wire::socketDescriptor, rest.data(), rest.size(), MSG_NOSIGNAL);
        if (sent >= 0)
            rest.remove_prefix(sent);
        else if (errno != EINTR)
            return;
    }
}

wire::Reader listen() {
    return wire::Reader(receive(wire::bodyLength(receive(wire::headBytes))));
}

wire::Reader ask(wire::Writer& message) {
    tell(message);
    return listen();
}

void fail(const std::string& message) {
    std::fflush(nullptr);
    tell(wire::Writer(wire::Ask::Fail).text(message));
    _exit(1);
}

std::string_view textOf(const char* text) {
    if (!text)
        fail("it passed NULL for a text; correct its code");
    return text;
}

void watchForCancellation() {
    std::signal(SIGTERM, [](int) { stopRequested = true; });
}

bool cancelled() {
    return stopRequested;
}

} // namespace gyxel::runner

#include "plugins/host/runner/connection.h"

#include "plugins/host/wire/encoding.h"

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

void receiveBytes(char* bytes, std::size_t length) {
    for (std::size_t done = 0; done < length;) {
        const ssize_t got = recv(wire::socketDescriptor, bytes + done, length - done, 0);
        if (got > 0)
            done += got;
        else if (got == 0 || errno != EINTR)
            _exit(1);
    }
}

} // namespace

void send(const wire::Request& request) {
    const std::string bytes = wire::encode(request);
    static std::mutex guard;
    const std::scoped_lock lock(guard);
    for (std::string_view rest = bytes; !rest.empty();) {
        const ssize_t sent = ::send(wire::socketDescriptor, rest.data(), rest.size(), MSG_NOSIGNAL);
        if (sent >= 0)
            rest.remove_prefix(sent);
        else if (errno != EINTR)
            return;
    }
}

wire::Reply receive() {
    wire::Header header;
    receiveBytes(reinterpret_cast<char*>(&header), sizeof header);
    std::string body(header.length, '\0');
    receiveBytes(body.data(), body.size());
    return wire::decode<wire::Reply>(nlohmann::json::from_cbor(body));
}

wire::Reply roundTrip(const wire::Request& request) {
    send(request);
    return receive();
}

void fail(const std::string& message) {
    std::fflush(nullptr);
    send(wire::Fail{message});
    _exit(1);
}

std::string_view textOf(const char* text) {
    if (!text)
        fail("it passed NULL for a text; correct its code");
    return text;
}

void catchCancellation() {
    std::signal(SIGTERM, [](int) { stopRequested = true; });
}

bool cancelled() {
    return stopRequested;
}

} // namespace gyxel::runner

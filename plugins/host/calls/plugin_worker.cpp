#include "plugins/host/calls/plugin_worker.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/files/bytes/cbor.h"
#include "plugins/host/wire/encoding.h"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace gyxel {
namespace {

/// How much shared memory the idle workers of a plugin may hold.
constexpr std::size_t idlePixelBytes = std::size_t{256} << 20;

bool mayRetry() {
    return errno == EAGAIN || errno == EINTR;
}

[[noreturn]] void refuseMessage() {
    throw Error("it sent a malformed message; check that it writes only to its own memory and files");
}

} // namespace

PluginWorker::PluginWorker(Command command) {
    std::array ends{-1, -1};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        throwSystemError("open a socket");
    socket_ = Descriptor(ends[0]);
    const Descriptor childEnd(ends[1]);
    command.descriptors = {childEnd.number(), pixels_.descriptor()};
    process_ = std::make_unique<ChildProcess>(command);
}

void PluginWorker::send(const wire::Reply& message, Watchdog& watchdog) {
    const std::string bytes = wire::encode(message);
    for (std::string_view rest = bytes; !rest.empty();) {
        const ssize_t sent = ::send(socket_.number(), rest.data(), rest.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        if (sent >= 0)
            rest.remove_prefix(sent);
        else if (mayRetry() && !process_->exitStatus())
            watchdog.wait(socket_.number(), POLLOUT);
        else
            return; // The next `receive` finds the cause.
    }
}

std::string PluginWorker::receiveBytes(std::size_t length, Watchdog& watchdog) {
    std::string bytes;
    std::array<char, 1 << 16> piece;
    while (bytes.size() < length) {
        const bool ended = process_->exitStatus().has_value();
        const ssize_t got =
            recv(socket_.number(), piece.data(), std::min(piece.size(), length - bytes.size()), MSG_DONTWAIT);
        if (got > 0) {
            bytes.append(piece.data(), got);
        } else if (got < 0 && mayRetry() && !ended) {
            watchdog.wait(socket_.number(), POLLIN);
        } else {
            const ExitStatus status = watchdog.waitForExit();
            throw Error("it " + status.text() + (status.bySignal ? "" : " before it gave its results") +
                        "; read its log and correct its code");
        }
    }
    return bytes;
}

wire::Request PluginWorker::receive(Watchdog& watchdog) {
    watchdog.check();
    wire::Header header;
    receiveBytes(sizeof header, watchdog).copy(reinterpret_cast<char*>(&header), sizeof header);
    if (header.magic != wire::Header::expectedMagic)
        refuseMessage();
    // A decoded message can take several times its own size.
    checkMemory(8 * static_cast<double>(header.length), "its table");
    const std::string body = receiveBytes(header.length, watchdog);
    try {
        return wire::decode<wire::Request>(fromCbor(body));
    } catch (const std::exception&) {
        refuseMessage();
    }
}

std::unique_ptr<PluginWorker> IdleWorkers::take() {
    const std::scoped_lock lock(guard_);
    std::erase_if(workers_, [](const auto& worker) { return worker->process().exitStatus().has_value(); });
    if (workers_.empty())
        return nullptr;
    auto worker = std::move(workers_.back());
    workers_.pop_back();
    return worker;
}

void IdleWorkers::keep(std::unique_ptr<PluginWorker> worker) {
    worker->pixels().releaseAll();
    const std::scoped_lock lock(guard_);
    std::size_t held = worker->pixels().capacity();
    for (const auto& idle : workers_)
        held += idle->pixels().capacity();
    if (held <= idlePixelBytes)
        workers_.push_back(std::move(worker));
}

} // namespace gyxel

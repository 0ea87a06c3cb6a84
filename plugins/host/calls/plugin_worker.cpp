#include "plugins/host/calls/plugin_worker.h"

#include "core/base/error.h"
#include "core/base/limits.h"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>

namespace gyxel {
namespace {

/// How much shared memory the idle workers of a plugin may hold.
constexpr std::size_t idlePixelBytes = std::size_t{256} << 20;

bool mayRetry() {
    return errno == EAGAIN || errno == EINTR;
}

} // namespace

PluginWorker::PluginWorker(Launch launch) {
    std::array ends{-1, -1};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        refuseForSystem("open a socket");
    socket_ = Descriptor(ends[0]);
    const Descriptor theirs(ends[1]);
    launch.descriptors = {theirs.number(), pixels_.descriptor()};
    process_ = std::make_unique<ChildProcess>(launch);
}

void PluginWorker::send(wire::Writer& message, Watch& watch) {
    for (std::string_view rest = message.framed(); !rest.empty();) {
        const ssize_t sent = ::send(socket_.number(), rest.data(), rest.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        if (sent >= 0)
            rest.remove_prefix(sent);
        else if (mayRetry() && !process_->ending())
            watch.wait(socket_.number(), POLLOUT);
        else
            return; // The next `receive` finds the cause.
    }
}

std::string PluginWorker::receiveBytes(std::size_t length, Watch& watch) {
    std::string bytes;
    std::array<char, 1 << 16> piece;
    while (bytes.size() < length) {
        const bool ended = process_->ending().has_value();
        const ssize_t got =
            recv(socket_.number(), piece.data(), std::min(piece.size(), length - bytes.size()), MSG_DONTWAIT);
        if (got > 0) {
            bytes.append(piece.data(), got);
        } else if (got < 0 && mayRetry() && !ended) {
            watch.wait(socket_.number(), POLLIN);
        } else {
            const Ending ending = watch.waitForEnd();
            throw Error("it " + ending.text() + (ending.bySignal ? "" : " before it gave its results") +
                        "; read its log and correct its code");
        }
    }
    return bytes;
}

wire::Reader PluginWorker::receive(Watch& watch) {
    watch.check();
    const std::size_t length = wire::bodyLength(receiveBytes(wire::headBytes, watch));
    // Once read, a message can take several times its own size.
    checkMemory(8 * static_cast<double>(length), "its table");
    return wire::Reader(receiveBytes(length, watch));
}

std::unique_ptr<PluginWorker> IdleWorkers::take() {
    const std::scoped_lock lock(guard_);
    std::erase_if(workers_, [](const auto& worker) { return worker->process().ending().has_value(); });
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

#pragma once

#include "plugins/host/calls/shared_pixels.h"
#include "plugins/host/process/watchdog.h"
#include "plugins/host/wire/message.h"

#include <memory>
#include <mutex>

namespace gyxel {

/// A process that serves calls of one plugin, one at a time, with the socket and the pixels that it shares with us.
class PluginWorker {
public:
    explicit PluginWorker(Launch launch);

    /// Both wait under `watch`. `receive` throws an `Error` if the process ends instead.
    void send(wire::Writer& message, Watch& watch);
    wire::Reader receive(Watch& watch);

    ChildProcess& process() { return *process_; }
    SharedPixels& pixels() { return pixels_; }

private:
    std::string receiveBytes(std::size_t length, Watch& watch);

    SharedPixels pixels_;
    std::unique_ptr<ChildProcess> process_;
    /// Closed before the process is stopped, which makes an idle one end at once.
    Descriptor socket_;
};

/// The workers of one plugin that have finished a call and wait for the next. Safe to use from any thread.
class IdleWorkers {
public:
    /// Null if there is none.
    std::unique_ptr<PluginWorker> take();
    void keep(std::unique_ptr<PluginWorker> worker);

private:
    std::mutex guard_;
    std::vector<std::unique_ptr<PluginWorker>> workers_;
};

} // namespace gyxel

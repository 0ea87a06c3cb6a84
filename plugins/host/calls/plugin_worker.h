#pragma once

#include "plugins/host/calls/shared_pixels.h"
#include "plugins/host/process/watchdog.h"
#include "plugins/host/wire/messages.h"

#include <memory>
#include <mutex>

namespace gyxel {

/// A process that serves calls of one plugin, one at a time, with its socket and its shared pixels.
class PluginWorker {
public:
    explicit PluginWorker(Command command);

    /// Both wait under `watchdog`. `receive` throws an `Error` if the process ends, or sends a malformed message.
    void send(const wire::Reply& message, Watchdog& watchdog);
    wire::Request receive(Watchdog& watchdog);

    ChildProcess& process() { return *process_; }
    SharedPixels& pixels() { return pixels_; }

private:
    std::string receiveBytes(std::size_t length, Watchdog& watchdog);

    SharedPixels pixels_;
    std::unique_ptr<ChildProcess> process_;
    /// Closed before the process is stopped, which makes an idle process end at once.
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

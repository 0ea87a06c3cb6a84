#pragma once

#include "core/base/progress.h"
#include "plugins/host/process/child_process.h"

#include <chrono>

namespace gyxel {

/// Takes each line that a process prints.
using LogListener = std::function<void(std::string_view line)>;

/// Watches a process through one piece of work: keeps the end of its log, and throws `Cancelled` when the user cancels,
/// or an `Error` when it takes too long or prints too much.
class Watch {
public:
    Watch(ChildProcess& process, const Progress& progress, double seconds, LogListener listener = {});

    /// Takes in what it has printed, and throws if it must stop.
    void check();
    /// Waits a moment, or until `descriptor` is ready for poll's `events`. Then checks.
    void wait(int descriptor = -1, short events = 0);
    Ending waitForEnd();
    /// The last lines that it has printed until now, fit to be shown.
    std::string log();

private:
    bool takeOutput();

    ChildProcess& process_;
    const Progress& progress_;
    double seconds_;
    LogListener listener_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::size_t printedBytes_ = 0;
    std::string tail_;
    std::string openLine_;
};

} // namespace gyxel

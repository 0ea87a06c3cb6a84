#pragma once

#include "core/base/progress.h"
#include "plugins/host/process/child_process.h"

#include <chrono>
#include <functional>
#include <string_view>

namespace gyxel {

/// Takes each line that a process prints.
using LogListener = std::function<void(std::string_view line)>;

/// Supervises a process during one job, and keeps the end of its log. Throws `Cancelled` when the user cancels, and an
/// `Error` when the process takes too long or prints too much.
class Watchdog {
public:
    Watchdog(ChildProcess& process, const Progress& progress, double seconds, LogListener listener = {});

    /// Reads its output, and throws if it must stop.
    void check();
    /// Waits a moment, or until `descriptor` is ready for poll's `events`. Then checks.
    void wait(int descriptor = -1, short events = 0);
    ExitStatus waitForExit();
    /// The last lines of its output so far, made printable.
    std::string log();

private:
    bool readOutput();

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

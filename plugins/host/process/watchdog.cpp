#include "plugins/host/process/watchdog.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "plugins/host/process/printable.h"

namespace gyxel {
namespace {

constexpr std::size_t maxOutputBytes = std::size_t{16} << 20;
constexpr std::size_t tailBytes = std::size_t{16} << 10;

} // namespace

Watchdog::Watchdog(ChildProcess& process, const Progress& progress, double seconds, LogListener listener)
    : process_(process), progress_(progress), seconds_(seconds), listener_(std::move(listener)) {}

bool Watchdog::readOutput() {
    const std::string bytes = process_.read();
    printedBytes_ += bytes.size();
    tail_ += bytes;
    if (tail_.size() > tailBytes)
        tail_.erase(0, tail_.size() - tailBytes);
    if (listener_) {
        for (const char byte : bytes) {
            if (byte == '\n')
                listener_(printable(std::exchange(openLine_, {})));
            else if (openLine_.size() < tailBytes)
                openLine_ += byte;
        }
    }
    return !bytes.empty();
}

void Watchdog::check() {
    progress_.check();
    readOutput();
    if (printedBytes_ > maxOutputBytes)
        throw Error("it printed more than " + formatBytes(maxOutputBytes) + " and was stopped; make it print less");
    if (std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count() > seconds_)
        throw Error("it was stopped at its time limit of " + formatNumber(seconds_) +
                    " s; look for an endless loop, or raise time_limit in its plugin.json");
}

void Watchdog::wait(int descriptor, short events) {
    process_.wait(descriptor, events);
    check();
}

ExitStatus Watchdog::waitForExit() {
    while (!process_.exitStatus())
        wait();
    return *process_.exitStatus();
}

std::string Watchdog::log() {
    // A few reads empty the pipe. The limit is for a process that goes on printing.
    for (int reads = 0; reads < 16 && readOutput(); ++reads) {
    }
    if (!openLine_.empty())
        listener_(printable(std::exchange(openLine_, {})));
    return (printedBytes_ > tail_.size() ? "…" : "") + printable(tail_);
}

} // namespace gyxel

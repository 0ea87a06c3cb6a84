#pragma once

#include "plugins/host/process/descriptor.h"

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gyxel {

/// A program to start. No shell is involved.
struct Command {
    /// The first is the program's full path.
    std::vector<std::string> arguments;
    std::filesystem::path folder;
    /// Set on top of our own environment.
    std::map<std::string, std::string> environment;
    /// They become descriptors 3, 4 and so on.
    std::vector<int> descriptors;
};

/// How a process ended.
struct ExitStatus {
    bool bySignal = false;
    int code = 0;

    bool succeeded() const { return !bySignal && code == 0; }
    /// "crashed (segmentation fault)", "ended with status 3".
    std::string text() const;
};

/// A running program and the processes that it starts. They end with this object, or when our own process ends.
/// Its standard input is empty, and its standard output and error are read together.
///
/// Built on posix_spawn, since Boost.Process forks: that takes time in proportion to the images that are open.
class ChildProcess {
public:
    /// Throws `Error`.
    explicit ChildProcess(const Command& command);
    /// Asks the processes to stop, and kills them a quarter of a second later.
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    /// Waits some milliseconds at most: until there is output, or `descriptor` is ready for poll's `events`.
    void wait(int descriptor = -1, short events = 0) const;
    /// The next part of its output; empty if there is none yet.
    std::string read();
    /// Empty while it runs.
    std::optional<ExitStatus> exitStatus() const;

private:
    Descriptor output_;
    Descriptor keepAlive_;
    int id_ = 0;
};

} // namespace gyxel

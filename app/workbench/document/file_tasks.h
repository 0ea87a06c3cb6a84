#pragma once

#include "app/workbench/threads/interface_thread.h"
#include "core/bus/bus.h"

#include <filesystem>

namespace gyxel {

/// Reads and writes the files of an open workspace in the background, and announces failures on the bus.
class FileTasks {
public:
    explicit FileTasks(Bus& bus);

    /// Runs `work` after earlier reads, and then its continuation on the interface thread.
    void read(std::function<Continuation()> work);
    /// Like `read`, but it does not wait for reads and cannot be cancelled.
    void write(std::function<Continuation()> work);
    /// Writes with `work`, and announces that `file` is saved.
    void save(const std::filesystem::path& file, std::function<void()> work);
    void cancelReads() { reads_.cancel(); }
    int count() const { return reads_.count() + writes_.count(); }

private:
    void start(TaskQueue& queue, std::function<Continuation()> work);

    Bus& bus_;
    TaskQueue reads_{TaskPolicy::Queued, postToInterface};
    TaskQueue writes_{TaskPolicy::MustFinish, postToInterface};
};

} // namespace gyxel

#pragma once

#include "core/base/progress.h"
#include "core/batch/plan/plan.h"
#include "core/batch/records/task_record.h"

#include <condition_variable>
#include <mutex>

namespace gyxel {

/// Lets only so many tasks compute at once as are likely to fit into the memory budget, and always one.
class MemoryGate {
public:
    /// Waits until `bytes` fit, then holds them during `work`.
    void pass(std::uint64_t bytes, const std::function<void()>& work);

private:
    std::mutex guard_;
    std::condition_variable freed_;
    std::uint64_t held_ = 0;
};

std::string identityOf(const BatchPlan& plan, std::size_t task);
std::string stampOf(const BatchItem& item);

/// The record of a task that has yet to run: its identity, and the state of its inputs.
TaskRecord startRecord(const BatchPlan& plan, std::size_t task);
/// Whether `earlier` succeeded on the inputs that `started` saw, and the files that it wrote are still the same.
bool isUpToDate(const TaskRecord& earlier, const TaskRecord& started, const std::filesystem::path& folder);
/// Reads the inputs, computes, writes the images and completes `record`. Throws nothing but `Cancelled`.
void performTask(const BatchPlan& plan, std::size_t task, TaskRecord& record, MemoryGate& gate, Progress& progress);

} // namespace gyxel

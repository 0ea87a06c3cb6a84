#pragma once

#include "core/batch/batch.h"

#include <chrono>
#include <mutex>

namespace gyxel {

/// The report of a task, without its tally.
TaskReport reportOfTask(const BatchPlan& plan, std::size_t task, TaskOutcome outcome, const TaskRecord& record);

/// Keeps the tally of a run, and passes each report on to its listener. Several threads may use it.
class BatchCounter {
public:
    BatchCounter(const BatchOptions& options, std::size_t total) : options_(options), tally_{.total = total} {}

    /// `report` stands for `count` tasks or tiles. `hasNotes` tells whether its file has notes for the user.
    void add(TaskReport report, std::size_t count = 1, bool hasNotes = false);
    /// For work that the total did not foresee.
    void addToTotal(std::size_t count);
    BatchTally tally() const;

private:
    const BatchOptions& options_;
    mutable std::mutex guard_;
    BatchTally tally_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

} // namespace gyxel

#pragma once

#include "core/bus/bus.h"
#include "core/chain/messages.h"
#include "core/chain/result_cache.h"
#include "core/operator/registry.h"
#include "core/tasks/task_queue.h"

namespace gyxel {

enum class Phase {
    Idle,      ///< An input has no wire.
    Blocked,   ///< Something upstream gives no value.
    OutOfDate, ///< Manual or cancelled, and out of date: it runs when asked.
    Queued,
    Running,
    Done,
    Failed,
};

struct StepStatus {
    Phase phase = Phase::Idle;
    /// From 0 to 1, while it runs.
    double fraction = 0;
    /// Set when done or failed.
    std::shared_ptr<const Result> result;

    bool operator==(const StepStatus&) const = default;
};

struct DataStatus {
    /// The newest value that there has been, so that windows do not blink during a run. May be null.
    ValuePtr value;
    /// Whether `value` is what the chain says now.
    bool current = false;
    /// Whether a current value is being computed.
    bool expected = false;
    /// Why an edit failed.
    std::string error;
    /// Those of its source and its edits. The warnings of a step are in its own status.
    std::vector<std::string> warnings;

    bool operator==(const DataStatus&) const = default;
};

/// Keeps the values of a chain up to date: in dependency order, only what changed, on a thread of its own.
///
/// All methods, and all messages, belong to the owner's thread. The background task only calls `invoke`, and its result
/// is stored under what it was computed from. A stale result therefore cannot replace a newer one: nothing asks
/// for it.
class Evaluator {
public:
    Evaluator(const Registry& registry, Bus& bus, TaskQueue::Post post);

    /// Makes `chain` the one to compute, and cancels work that it no longer needs. Call it after the registry changes
    /// too.
    void submit(Chain chain);
    /// Runs a step again, even if it is manual, cancelled, failed or done, with the out-of-date steps that it depends
    /// on.
    void run(Id step);
    /// Stops the running and the queued steps. Each stays out of date until it is run or changed.
    void cancel();

    bool busy() const { return job_ != nullptr; }
    /// The step that is running, if any.
    Id runningStep() const;
    StepStatus stepStatus(Id step) const;
    DataStatus dataStatus(Id node) const;
    std::uint64_t cachedBytes() const { return cache_.byteCount(); }

private:
    using Key = ResultCache::Key;
    struct Job;
    class Pass;

    void update();
    void launch(const std::shared_ptr<Job>& job);

    const Registry& registry_;
    Bus& bus_;
    Chain chain_;
    std::vector<Id> order_;
    ResultCache cache_;
    std::map<Id, StepStatus> steps_;
    std::map<Id, DataStatus> data_;
    std::map<Id, Key> keys_;
    std::set<Id> requested_;
    std::set<Key> cancelled_;
    std::set<Key> pending_;
    std::shared_ptr<Job> job_;
    bool announcedBusy_ = false;
    TaskQueue tasks_;
};

} // namespace gyxel

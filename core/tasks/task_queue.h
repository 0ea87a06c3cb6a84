#pragma once

#include "core/base/progress.h"

#include <functional>
#include <memory>
#include <string>

namespace gyxel {

class TaskThread;

/// What becomes of a task when another is started, when the queue is cancelled, and when the queue is destroyed.
enum class TaskPolicy {
    LatestWins, ///< All three cancel it.
    Queued,     ///< It runs in its turn, unless the queue is cancelled or destroyed.
    MustFinish, ///< It always runs to its end, and the destructor waits for that.
};

/// A function that runs on the thread of the queue's owner, with the result of a task.
using Continuation = std::function<void()>;

/// What a task can use while it runs. Both members are safe on any thread.
struct RunningTask {
    Progress& progress;
    /// Sends an intermediate result, such as a line of a log. It arrives before the final one.
    std::function<void(Continuation)> send;
};

/// Runs tasks one at a time on a background thread, and delivers their results on the owner's thread.
///
/// Nothing is delivered from a cancelled task, or after the queue is destroyed. The destructor waits for the running
/// task, so declare the queue after the members that its tasks use. Tasks and continuations are destroyed on the
/// owner's thread, to which all methods belong. A continuation may destroy the queue.
class TaskQueue {
public:
    /// Called on any thread. It must have its argument called later on the owner's thread.
    using Post = std::function<void(std::function<void()>)>;
    /// Runs in the background. The continuation that it returns may be empty.
    using Work = std::function<Continuation(RunningTask&)>;
    using FailureHandler = std::function<void(const std::string& message)>;
    using ProgressHandler = std::function<void(double fraction)>;

    /// Queues that are given the same `thread` take turns on it. By default a queue has its own.
    TaskQueue(TaskPolicy policy, Post post, std::shared_ptr<TaskThread> thread = nullptr);
    ~TaskQueue();
    TaskQueue(const TaskQueue&) = delete;
    TaskQueue& operator=(const TaskQueue&) = delete;

    /// If `work` throws, `onFailure` is called in place of a continuation. `onProgress` is called when the percentage
    /// changes.
    void start(Work work, FailureHandler onFailure = {}, ProgressHandler onProgress = {});
    /// Stops all tasks and discards their results. It does not wait, and does nothing under `MustFinish`.
    void cancel();
    /// Cancels only the `Progress` of the tasks. Each still runs, and delivers its result or its failure.
    void requestStop();
    /// Blocks until no task is running or waiting to run. It delivers nothing.
    void wait();

    /// The number of tasks that have been started, and neither delivered nor cancelled.
    int count() const;
    bool busy() const { return count() > 0; }
    /// Whether `requestStop` has been called since the newest of those tasks was started.
    bool stopRequested() const;
    /// `listener` is called after a task is started or delivered, and after `cancel`.
    void onCountChanged(std::function<void()> listener);
    /// Whether any queue of the program is busy. Screenshots and tests wait for that to end.
    static bool anyBusy();

private:
    struct Entry;
    struct State;

    std::shared_ptr<State> state_;
    std::shared_ptr<TaskThread> thread_;
};

} // namespace gyxel

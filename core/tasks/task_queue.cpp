#include "core/tasks/task_queue.h"

#include "core/base/error.h"
#include "core/tasks/task_thread.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <list>
#include <mutex>
#include <utility>

namespace gyxel {
namespace {

std::atomic<int> liveTaskCount = 0;

} // namespace

struct TaskQueue::Entry {
    Work work;
    FailureHandler onFailure;
    ProgressHandler onProgress;
    std::unique_ptr<Progress> progress;
    std::atomic<int> percent = 0;
};

/// It can outlive the queue, but the destructor of the queue leaves no task or result in it.
struct TaskQueue::State : std::enable_shared_from_this<State> {
    struct Message {
        std::shared_ptr<Entry> from;
        Continuation continuation;
        bool isFinal = false;
    };

    TaskPolicy policy = TaskPolicy::Queued;
    Post post;
    std::function<void()> listener;
    /// The tasks that are neither delivered nor cancelled. Only the owner's thread uses it.
    std::list<std::shared_ptr<Entry>> live;

    std::mutex guard;
    std::condition_variable idle;
    std::deque<std::shared_ptr<Entry>> waiting;
    std::deque<Message> outbox;
    bool running = false;

    void send(Message message) {
        std::unique_lock lock(guard);
        outbox.push_back(std::move(message));
        lock.unlock();
        post([weak = weak_from_this()] {
            if (const auto state = weak.lock())
                state->deliverNext();
        });
    }

    void runNext() {
        std::unique_lock lock(guard);
        if (waiting.empty())
            return;
        std::shared_ptr<Entry> entry = std::move(waiting.front());
        waiting.pop_front();
        running = true;
        lock.unlock();
        Continuation continuation;
        try {
            RunningTask task{*entry->progress, [&](Continuation news) { send({entry, std::move(news)}); }};
            continuation = entry->work(task);
        } catch (const std::exception& failure) {
            if (entry->onFailure)
                continuation = [&handler = entry->onFailure, message = describe(failure)] { handler(message); };
        }
        send({std::move(entry), std::move(continuation), true});
        lock.lock();
        running = false;
        idle.notify_all();
    }

    void deliverNext() {
        std::unique_lock lock(guard);
        if (outbox.empty())
            return;
        const Message message = std::move(outbox.front());
        outbox.pop_front();
        lock.unlock();
        if (std::ranges::count(live, message.from) == 0)
            return;
        if (message.isFinal)
            liveTaskCount -= static_cast<int>(live.remove(message.from));
        if (message.continuation)
            message.continuation();
        if (message.isFinal)
            notify();
    }

    void notify() const {
        if (listener)
            listener();
    }

    void forgetLiveTasks() { liveTaskCount -= static_cast<int>(std::exchange(live, {}).size()); }
};

TaskQueue::TaskQueue(TaskPolicy policy, Post post, std::shared_ptr<TaskThread> thread)
    : state_(std::make_shared<State>()), thread_(std::move(thread)) {
    state_->policy = policy;
    state_->post = std::move(post);
}

TaskQueue::~TaskQueue() {
    state_->listener = nullptr;
    cancel();
    wait();
    state_->forgetLiveTasks();
    std::unique_lock lock(state_->guard);
    const auto undelivered = std::exchange(state_->outbox, {});
    lock.unlock();
}

void TaskQueue::start(Work work, FailureHandler onFailure, ProgressHandler onProgress) {
    if (state_->policy == TaskPolicy::LatestWins)
        cancel();
    if (!thread_)
        thread_ = std::make_shared<TaskThread>();
    const auto entry = std::make_shared<Entry>();
    entry->work = std::move(work);
    entry->onFailure = std::move(onFailure);
    entry->onProgress = std::move(onProgress);
    entry->progress = std::make_unique<Progress>([state = state_.get(), weak = std::weak_ptr(entry)](double fraction) {
        const auto from = weak.lock();
        const auto percent = static_cast<int>(fraction * 100);
        if (from->onProgress && from->percent.exchange(percent) != percent)
            state->send({from, [&handler = from->onProgress, fraction] { handler(fraction); }});
    });
    state_->live.push_back(entry);
    ++liveTaskCount;
    std::unique_lock lock(state_->guard);
    state_->waiting.push_back(entry);
    lock.unlock();
    thread_->start([state = state_] { state->runNext(); });
    state_->notify();
}

void TaskQueue::cancel() {
    if (state_->policy == TaskPolicy::MustFinish || !busy())
        return;
    std::unique_lock lock(state_->guard);
    state_->waiting.clear();
    lock.unlock();
    requestStop();
    state_->forgetLiveTasks();
    state_->notify();
}

void TaskQueue::requestStop() {
    for (const auto& entry : state_->live)
        entry->progress->cancel();
}

void TaskQueue::wait() {
    std::unique_lock lock(state_->guard);
    state_->idle.wait(lock, [this] { return !state_->running && state_->waiting.empty(); });
}

int TaskQueue::count() const {
    return static_cast<int>(state_->live.size());
}

bool TaskQueue::stopRequested() const {
    return busy() && state_->live.back()->progress->cancelled();
}

void TaskQueue::onCountChanged(std::function<void()> listener) {
    state_->listener = std::move(listener);
}

bool TaskQueue::anyBusy() {
    return liveTaskCount > 0;
}

} // namespace gyxel

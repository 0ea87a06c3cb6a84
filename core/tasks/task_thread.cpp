#include "core/tasks/task_thread.h"

namespace gyxel {

TaskThread::TaskThread() : thread_([this](const std::stop_token& stop) { serve(stop); }) {}

void TaskThread::start(std::function<void()> task) {
    const std::scoped_lock lock(guard_);
    tasks_.push_back(std::move(task));
    arrival_.notify_one();
}

void TaskThread::serve(const std::stop_token& stop) {
    while (true) {
        std::unique_lock lock(guard_);
        arrival_.wait(lock, stop, [&] { return !tasks_.empty(); });
        if (stop.stop_requested())
            return;
        const auto task = std::move(tasks_.front());
        tasks_.pop_front();
        lock.unlock();
        task();
    }
}

} // namespace gyxel

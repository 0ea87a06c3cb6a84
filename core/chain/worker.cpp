#include "core/chain/worker.h"

namespace gyxel {

Worker::Worker() : thread_([this](const std::stop_token& stop) { serve(stop); }) {}

void Worker::start(std::function<void()> task) {
    const std::scoped_lock lock(guard_);
    tasks_.push_back(std::move(task));
    arrival_.notify_one();
}

void Worker::serve(const std::stop_token& stop) {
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

#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace gyxel {

/// The thread behind one or more `TaskQueue`s. The destructor waits for the running task and drops the others.
class TaskThread {
public:
    TaskThread();

    void start(std::function<void()> task);

private:
    void serve(const std::stop_token& stop);

    std::mutex guard_;
    std::condition_variable_any arrival_;
    std::deque<std::function<void()>> tasks_;
    std::jthread thread_;
};

} // namespace gyxel

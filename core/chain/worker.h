#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace gyxel {

/// A thread that runs tasks in the order given. Going, it finishes the task in hand and drops the others.
class Worker {
public:
    Worker();

    void start(std::function<void()> task);

private:
    void serve(const std::stop_token& stop);

    std::mutex guard_;
    std::condition_variable_any arrival_;
    std::deque<std::function<void()>> tasks_;
    std::jthread thread_;
};

} // namespace gyxel

#pragma once

#include "operators/common/progress_counter.h"
#include "operators/geodesy/flood/level_queue.h"

namespace gyxel::geodesy {

/// Settles the queued pixels and all that they reach, earliest first (Dijkstra 1959). For each, `leave(p, time, offer)`
/// calls `offer(q, arrival)` for its moves; that tells whether the move is the best way to q so far.
template <class Time, class Leave>
void settle(LevelQueue<Time>& queue, Time* times, ProgressCounter& counter, const Leave& leave) {
    const auto offer = [&](int q, Time arrival) {
        if (arrival >= times[q])
            return false;
        times[q] = arrival;
        queue.push(arrival, q);
        return true;
    };
    for (std::vector<int> wave; queue.pop(wave);) {
        for (const int p : wave) {
            if (times[p] == queue.level()) {
                counter.step();
                leave(p, times[p], offer);
            }
        }
    }
}

} // namespace gyxel::geodesy

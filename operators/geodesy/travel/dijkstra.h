#pragma once

#include "operators/common/progress_counter.h"
#include "operators/geodesy/flood/level_queue.h"

namespace gyxel::geodesy {

/// Settles the queued pixels and all that they reach, earliest first (Dijkstra 1959). For each, `leave(p, time, offer)`
/// calls `offer(q, arrival)` for its moves; that tells whether the move is the best way to q so far. `fetch(p)` is
/// told of pixels whose turn is near. The work ends after the time `latest`, which `leave` may lower.
template <class Time, class Fetch, class Leave>
void settle(LevelQueue<Time>& queue, Time* times, const Time& latest, ProgressCounter& counter, const Fetch& fetch,
            const Leave& leave) {
    const auto offer = [&](int q, Time arrival) {
        if (arrival >= times[q])
            return false;
        times[q] = arrival;
        queue.push(arrival, q);
        return true;
    };
    for (std::vector<int> wave; queue.pop(wave, fetch) && queue.level() <= latest;) {
        constexpr std::size_t lead = 8;
        for (std::size_t i = 0; i < wave.size(); ++i) {
            if (i + lead < wave.size())
                fetch(wave[i + lead]);
            const int p = wave[i];
            if (times[p] == queue.level()) {
                counter.step();
                leave(p, times[p], offer);
            }
        }
    }
}

} // namespace gyxel::geodesy

#pragma once

#include <functional>

namespace gyxel {

class Progress;

/// Calls `work(begin, end)` on bands that tile [0, count), on all threads. Bands are at least `grain` long and do not
/// depend on the number of threads. Checks for cancellation between bands, and rethrows the first exception.
void forEachBand(int count, int grain, Progress& progress, const std::function<void(int begin, int end)>& work);

/// Calls `work(index)` for each index in [begin, end), on all threads, each taking the next index that is left. After
/// an exception no further index starts, and that of the lowest index is rethrown.
void forEachIndex(int begin, int end, const std::function<void(int index)>& work);

/// How many threads one operator may use.
int threadCount();
/// 0 stands for all cores.
void setThreadCount(int count);

} // namespace gyxel

#pragma once

#include "core/batch/batch.h"

#include <chrono>

namespace gyxel::cli {

/// Shows how far a batch is on standard output: as a bar on a terminal, else as a line for each file.
/// Failures go to standard error.
class ProgressDisplay {
public:
    ProgressDisplay();
    ~ProgressDisplay() { eraseBar(); }
    ProgressDisplay(const ProgressDisplay&) = delete;
    ProgressDisplay& operator=(const ProgressDisplay&) = delete;

    void show(const TaskReport& news);

private:
    void drawBar(const BatchTally& tally);
    void eraseBar();

    bool onTerminal_;
    bool barShown_ = false;
    std::chrono::steady_clock::time_point drawnAt_;
};

} // namespace gyxel::cli

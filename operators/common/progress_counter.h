#pragma once

#include "core/base/progress.h"

#include <cstdint>

namespace gyxel {

/// Counts the steps of a loop over pixels, and at intervals reports them and checks for cancellation.
class ProgressCounter {
public:
    ProgressCounter(Progress& progress, double steps) : progress_(progress), steps_(steps) {}

    void step() {
        if (++done_ % 0x40000 == 0)
            progress_.report(static_cast<double>(done_) / steps_);
    }

private:
    Progress& progress_;
    double steps_;
    std::uint64_t done_ = 0;
};

} // namespace gyxel

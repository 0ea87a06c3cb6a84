#pragma once

#include "core/base/progress.h"

#include <cstdint>

namespace gyxel {

/// Counts the steps of a loop over pixels, and at intervals reports them and checks for cancellation.
class ProgressCounter {
public:
    ProgressCounter(Progress& progress, double steps) : progress_(progress), steps_(steps) {}

    void step(std::uint64_t count = 1) {
        constexpr std::uint64_t interval = 0x40000;
        done_ += count;
        if (done_ % interval < count)
            progress_.report(static_cast<double>(done_) / steps_);
    }

private:
    Progress& progress_;
    double steps_;
    std::uint64_t done_ = 0;
};

} // namespace gyxel

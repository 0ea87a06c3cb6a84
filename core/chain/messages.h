#pragma once

#include "core/chain/chain.h"

namespace gyxel {

// What the evaluator publishes on the bus.

/// The value of a data node has changed, or is out of date.
struct DataChanged {
    Id node;
};

/// The status or the progress of a step has changed.
struct StepChanged {
    Id step;
};

/// The evaluator has started to work, or has finished.
struct ActivityChanged {
    bool busy;
};

} // namespace gyxel

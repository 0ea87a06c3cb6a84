#pragma once

#include "core/chain/chain.h"

namespace gyxel {

// What the evaluator publishes on the bus.

/// The value of a datum is another, perhaps of another size, or it went out of date.
struct DatumChanged {
    Id datum;
};

/// The status of a step is another, or its progress.
struct StepChanged {
    Id step;
};

/// The evaluator began to work, or has nothing left to do.
struct ActivityChanged {
    bool busy;
};

} // namespace gyxel

#include "operators/detection/family.h"

namespace gyxel::detection {

void declareOperators(Registry& registry) {
    declareSample(registry);
    declareObjects(registry);
    declareSpots(registry);
    declarePhases(registry);
    declareSummary(registry);
}

} // namespace gyxel::detection

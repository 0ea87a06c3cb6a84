#pragma once

#include "core/operator/registry.h"

namespace gyxel::detection {

void declareSample(Registry& registry);
void declareObjects(Registry& registry);
void declareSpots(Registry& registry);
void declarePhases(Registry& registry);
void declareSummary(Registry& registry);

/// Declares all the topics above.
void declareOperators(Registry& registry);

} // namespace gyxel::detection

#pragma once

#include "core/operator/registry.h"

namespace gyxel::geodesy {

void declareReconstruction(Registry& registry);
void declareExtrema(Registry& registry);
void declareLabel(Registry& registry);
void declareWatershed(Registry& registry);
void declareTravel(Registry& registry);

/// Declares all the topics above.
void declareOperators(Registry& registry);

} // namespace gyxel::geodesy

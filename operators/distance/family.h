#pragma once

#include "core/operator/registry.h"

namespace gyxel::distance {

void declareMaps(Registry& registry);
void declareApplications(Registry& registry);
void declareAxis(Registry& registry);
void declareAxisTables(Registry& registry);
void declareMetrics(Registry& registry);
void declareDesign(Registry& registry);

void declareOperators(Registry& registry);

} // namespace gyxel::distance

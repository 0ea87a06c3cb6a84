#pragma once

#include "core/operator/registry.h"

namespace gyxel::skeleton {

void declareLines(Registry& registry);
void declareAnalysis(Registry& registry);
void declareGraph(Registry& registry);
void declareSpines(Registry& registry);

void declareOperators(Registry& registry);

} // namespace gyxel::skeleton

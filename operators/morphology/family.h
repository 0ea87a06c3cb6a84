#pragma once

#include "core/operator/registry.h"

namespace gyxel::morphology {

void declareElements(Registry& registry);
void declareFilters(Registry& registry);
void declareSizes(Registry& registry);
void declarePatterns(Registry& registry);
void declareConvex(Registry& registry);
void declareSets(Registry& registry);

void declareOperators(Registry& registry);

} // namespace gyxel::morphology

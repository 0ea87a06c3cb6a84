#pragma once

namespace gyxel {

class Registry;

void declareElementFilters(Registry& registry);
void declareSieves(Registry& registry);
void declarePatterns(Registry& registry);
void declareOneScan(Registry& registry);
void declareSetOperations(Registry& registry);

} // namespace gyxel

#pragma once

namespace gyxel {

class Registry;

void registerMeasureOperators(Registry& registry);

namespace measures {
void declareObjects(Registry& registry);
void declareSplit(Registry& registry);
void declareFibres(Registry& registry);
void declarePores(Registry& registry);
void declareStatistics(Registry& registry);
} // namespace measures

} // namespace gyxel

#pragma once

namespace gyxel {

class Registry;

void declareReconstructions(Registry& registry);
void declareExtrema(Registry& registry);
void declareRegions(Registry& registry);
void declareTravel(Registry& registry);

} // namespace gyxel

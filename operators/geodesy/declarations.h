#pragma once

namespace gyxel {

class Registry;

void registerGeodesyOperators(Registry& registry);

} // namespace gyxel

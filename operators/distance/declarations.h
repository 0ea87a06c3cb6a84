#pragma once

namespace gyxel {

class Registry;

void registerDistanceOperators(Registry& registry);

} // namespace gyxel

#pragma once

namespace gyxel {

class Registry;

void registerMorphologyOperators(Registry& registry);

} // namespace gyxel

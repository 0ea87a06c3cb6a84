#pragma once

namespace gyxel {

class Registry;

void registerMeasureOperators(Registry& registry);

} // namespace gyxel

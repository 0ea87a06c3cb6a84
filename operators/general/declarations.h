#pragma once

namespace gyxel {

class Registry;

void registerGeneralOperators(Registry& registry);

} // namespace gyxel

#pragma once

namespace gyxel {

class Registry;

/// Adds every operator that is compiled into Gyxel.
void registerBuiltInOperators(Registry& registry);

} // namespace gyxel

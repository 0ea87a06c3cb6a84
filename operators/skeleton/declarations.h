#pragma once

namespace gyxel {

class Registry;

void registerSkeletonOperators(Registry& registry);

} // namespace gyxel

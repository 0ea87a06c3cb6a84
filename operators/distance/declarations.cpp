#include "operators/distance/declarations.h"

namespace gyxel {

void registerDistanceOperators(Registry& /*registry*/) {}

} // namespace gyxel

#include "operators/skeleton/declarations.h"

namespace gyxel {

void registerSkeletonOperators(Registry& /*registry*/) {}

} // namespace gyxel

#include "operators/morphology/declarations.h"

namespace gyxel {

void registerMorphologyOperators(Registry& /*registry*/) {}

} // namespace gyxel

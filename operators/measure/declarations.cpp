#include "operators/measure/declarations.h"

namespace gyxel {

void registerMeasureOperators(Registry& /*registry*/) {}

} // namespace gyxel

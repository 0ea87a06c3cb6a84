#include "operators/general/declarations.h"

namespace gyxel {

void registerGeneralOperators(Registry& /*registry*/) {}

} // namespace gyxel

#include "operators/geodesy/declarations.h"

namespace gyxel {

void registerGeodesyOperators(Registry& /*registry*/) {}

} // namespace gyxel

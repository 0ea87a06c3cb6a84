#include "operators/distance/family.h"

namespace gyxel::distance {

void declareOperators(Registry& registry) {
    declareMaps(registry);
    declareApplications(registry);
    declareAxis(registry);
    declareAxisTables(registry);
    declareMetrics(registry);
    declareDesign(registry);
}

} // namespace gyxel::distance

#include "operators/distance/declarations.h"

#include "operators/distance/declarations/families.h"

namespace gyxel {

void registerDistanceOperators(Registry& registry) {
    declareDistanceMaps(registry);
    declareMedialAxes(registry);
    declareMetricStudies(registry);
}

} // namespace gyxel

#include "operators/morphology/family.h"

namespace gyxel::morphology {

void declareOperators(Registry& registry) {
    declareElements(registry);
    declareFilters(registry);
    declareSizes(registry);
    declarePatterns(registry);
    declareConvex(registry);
    declareSets(registry);
}

} // namespace gyxel::morphology

#include "operators/skeleton/family.h"

namespace gyxel::skeleton {

void declareOperators(Registry& registry) {
    declareLines(registry);
    declareAnalysis(registry);
    declareGraph(registry);
    declareSpines(registry);
}

} // namespace gyxel::skeleton

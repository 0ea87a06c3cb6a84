#include "operators/measure/family.h"

namespace gyxel::measure {

void declareOperators(Registry& registry) {
    declareObjects(registry);
    declareSplit(registry);
    declareFibres(registry);
    declarePores(registry);
    declareStatistics(registry);
}

} // namespace gyxel::measure

#include "operators/measure/declarations.h"

namespace gyxel {

void registerMeasureOperators(Registry& registry) {
    measures::declareObjects(registry);
    measures::declareSplit(registry);
    measures::declareFibres(registry);
    measures::declarePores(registry);
    measures::declareStatistics(registry);
}

} // namespace gyxel

#include "operators/catalogue.h"

#include "operators/detection/family.h"
#include "operators/distance/family.h"
#include "operators/general/family.h"
#include "operators/geodesy/family.h"
#include "operators/learning/family.h"
#include "operators/measure/family.h"
#include "operators/morphology/family.h"
#include "operators/skeleton/family.h"

namespace gyxel {

void registerBuiltInOperators(Registry& registry) {
    general::declareOperators(registry);
    distance::declareOperators(registry);
    morphology::declareOperators(registry);
    geodesy::declareOperators(registry);
    skeleton::declareOperators(registry);
    detection::declareOperators(registry);
    measure::declareOperators(registry);
    learning::declareOperators(registry);
}

} // namespace gyxel

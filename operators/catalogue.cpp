#include "operators/catalogue.h"

#include "operators/distance/declarations.h"
#include "operators/general/declarations.h"
#include "operators/general/drawing/declarations.h"
#include "operators/geodesy/family.h"
#include "operators/measure/family.h"
#include "operators/morphology/declarations.h"
#include "operators/skeleton/declarations.h"

namespace gyxel {

void registerBuiltInOperators(Registry& registry) {
    registerGeneralOperators(registry);
    registerDrawingOperators(registry);
    registerDistanceOperators(registry);
    registerMorphologyOperators(registry);
    geodesy::declareOperators(registry);
    registerSkeletonOperators(registry);
    measure::declareOperators(registry);
}

} // namespace gyxel

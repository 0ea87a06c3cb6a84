#include "operators/geodesy/family.h"

namespace gyxel::geodesy {

void declareOperators(Registry& registry) {
    declareReconstruction(registry);
    declareExtrema(registry);
    declareLabel(registry);
    declareWatershed(registry);
    declareTravel(registry);
}

} // namespace gyxel::geodesy

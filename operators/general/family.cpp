#include "operators/general/family.h"

namespace gyxel::general {

void declareOperators(Registry& registry) {
    declareThreshold(registry);
    declareConversion(registry);
    declareChannels(registry);
    declareArithmetic(registry);
    declareContrast(registry);
    declareCropping(registry);
    declareTransforms(registry);
    declareStacks(registry);
    declareSmoothing(registry);
    declareConvolution(registry);
    declareEdges(registry);
    declareFourier(registry);
    declareOutlines(registry);
    declareSynthesis(registry);
    declareDrawing(registry);
    declareRegions(registry);
}

} // namespace gyxel::general

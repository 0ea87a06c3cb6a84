#include "operators/general/declarations.h"

namespace gyxel {

void registerGeneralOperators(Registry& registry) {
    declareThreshold(registry);
    declareConversions(registry);
    declareChannels(registry);
    declareArithmetic(registry);
    declareContrast(registry);
    declareFrames(registry);
    declareTransforms(registry);
    declareStacks(registry);
    declareSmoothing(registry);
    declareConvolution(registry);
    declareEdges(registry);
    declareSpectra(registry);
    declareOutlines(registry);
    declareSynthesis(registry);
}

} // namespace gyxel

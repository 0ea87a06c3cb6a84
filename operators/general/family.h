#pragma once

#include "core/operator/registry.h"

namespace gyxel::general {

void declareThreshold(Registry& registry);
void declareConversion(Registry& registry);
void declareChannels(Registry& registry);
void declareArithmetic(Registry& registry);
void declareContrast(Registry& registry);
void declareCropping(Registry& registry);
void declareTransforms(Registry& registry);
void declareStacks(Registry& registry);
void declareSmoothing(Registry& registry);
void declareConvolution(Registry& registry);
void declareEdges(Registry& registry);
void declareFourier(Registry& registry);
void declareOutlines(Registry& registry);
void declareSynthesis(Registry& registry);
void declareDrawing(Registry& registry);
void declareRegions(Registry& registry);

/// Declares all the topics above.
void declareOperators(Registry& registry);

} // namespace gyxel::general

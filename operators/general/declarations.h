#pragma once

namespace gyxel {

class Registry;

/// All of the general library.
void registerGeneralOperators(Registry& registry);

// Its parts, one for each file of declarations.
void declareThreshold(Registry& registry);
void declareConversions(Registry& registry);
void declareChannels(Registry& registry);
void declareArithmetic(Registry& registry);
void declareContrast(Registry& registry);
void declareFrames(Registry& registry);
void declareTransforms(Registry& registry);
void declareStacks(Registry& registry);
void declareSmoothing(Registry& registry);
void declareConvolution(Registry& registry);
void declareEdges(Registry& registry);
void declareSpectra(Registry& registry);
void declareOutlines(Registry& registry);
void declareSynthesis(Registry& registry);

} // namespace gyxel

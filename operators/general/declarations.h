#pragma once

namespace gyxel {

class Registry;

/// All of the general library.
void registerGeneralOperators(Registry& registry);

// Its parts, one for each file of declarations.
void declareThreshold(Registry& registry);
void declareConversions(Registry& registry);

} // namespace gyxel

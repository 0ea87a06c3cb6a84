#pragma once

#include "core/operator/registry.h"

namespace gyxel::learning {

void declareClassifier(Registry& registry);
void declareNuclei(Registry& registry);
void declareStains(Registry& registry);

/// Declares all the topics above.
void declareOperators(Registry& registry);

} // namespace gyxel::learning

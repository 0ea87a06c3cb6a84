#include "operators/learning/family.h"

namespace gyxel::learning {

void declareOperators(Registry& registry) {
    declareClassifier(registry);
    declareNuclei(registry);
    declareStains(registry);
}

} // namespace gyxel::learning

#include "operators/general/declarations.h"

namespace gyxel {

void registerGeneralOperators(Registry& registry) {
    declareThreshold(registry);
    declareConversions(registry);
}

} // namespace gyxel

#pragma once

#include "core/operator/call.h"
#include "operators/morphology/elements/element.h"

namespace gyxel::morphology {

/// The parameters that choose a structuring element, with `size` second. `custom` adds the choice of a custom mask.
std::vector<Parameter> elementParameters(const Parameter& size, bool custom);
Parameter radiusParameter(double limit = Element::maxRadius);

/// The element that those parameters describe, at `radius`.
Element shapeOf(const Call& call, double radius);
/// The second input if there is one, else `shapeOf` at the call's radius.
Element elementOf(Call& call);

} // namespace gyxel::morphology

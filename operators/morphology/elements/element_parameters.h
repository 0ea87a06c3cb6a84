#pragma once

#include "core/operator/call.h"
#include "operators/morphology/elements/layered_element.h"

namespace gyxel::morphology {

/// The parameters that choose a structuring element, with `size` second. `custom` adds the choice of a custom mask.
std::vector<Parameter> elementParameters(const Parameter& size, bool custom);
Parameter radiusParameter(double limit = Element::maxRadius);

/// The element that those parameters describe, at `radius`, for a page or for joined slices.
LayeredElement shapeOf(const Call& call, double radius);

} // namespace gyxel::morphology

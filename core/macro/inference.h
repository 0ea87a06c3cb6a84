#pragma once

#include "core/operator/operator.h"

namespace gyxel {

/// The type of a macro's input that feeds ports of both types; nothing if no value suits both. Two kinds of image give
/// `Image`, so that each step still converts the input in its own way.
std::optional<PortType> commonPortType(PortType first, PortType second);

/// Narrows `exposed`, a parameter of a macro, to what a further parameter that it feeds accepts.
void narrowParameter(Parameter& exposed, const Parameter& fed);

/// The parameter of a macro that feeds nothing: its default tells its type.
Parameter parameterLike(const Argument& defaultValue);

} // namespace gyxel

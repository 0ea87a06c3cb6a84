#pragma once

#include "core/operator/call.h"

namespace gyxel {

/// Warns if the first input is a grey image that looks like labels. For operators that would mix or lose their numbers.
void warnOfLabelFile(Call& call);

/// The same for operators that look for objects in a picture. A drawing in a few shades is a sound input for them, so
/// they warn only if the image also holds a number from 1 to 9.
void warnOfLabelFileAsPicture(Call& call);

/// Warns if a filter that compares values gave pixels of one label of the first input to another label.
void warnOfMixedLabels(Call& call, const Image& result);

} // namespace gyxel

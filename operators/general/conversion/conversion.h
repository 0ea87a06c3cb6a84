#pragma once

#include "core/values/image.h"

namespace gyxel::general {

/// What happens to values that the new sample type cannot hold.
enum class Fitting {
    Keep,    ///< They are refused with an `Error`.
    Clip,    ///< They become the nearest value that it can hold.
    Stretch, ///< The range of all pages is mapped onto 0 to the type's highest value.
};

struct Converted {
    Image image;
    /// Whether a kept or clipped value was rounded.
    bool rounded = false;
};

/// `image` as a grey or colour image of another sample type. For an integer type, NaN is refused.
Converted convertSamples(const Image& image, SampleType type, Fitting fitting);

} // namespace gyxel::general

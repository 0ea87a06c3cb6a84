#pragma once

#include "core/base/progress.h"
#include "core/values/image.h"

namespace gyxel::general {

enum class LevelRule {
    Otsu,     ///< The greatest variance between the two classes (Otsu 1979).
    Triangle, ///< The bin farthest below the line from the peak to the end of the longer tail (Zack et al. 1977).
    Li,       ///< The least cross entropy, by iteration (Li and Tam 1998).
};

/// The highest value of the darker class. Integers that span up to 65536 values are counted exactly, and others in
/// 65536 bins; the triangle looks at 256 bins. NaN and infinities are left out.
double automaticLevel(const Image& grey, LevelRule rule, Progress& progress);

} // namespace gyxel::general

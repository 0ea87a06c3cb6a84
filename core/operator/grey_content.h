#pragma once

#include "core/values/image.h"

namespace gyxel {

/// Other programs save labels as grey images, so only the pixels can tell a label file from a picture.
enum class GreyContent {
    Labels,  ///< Two or more values besides 0, in flat areas with sharp edges.
    Picture, ///< Most values are scattered among others, or follow each other as on a slope.
    Unclear,
};

/// Judges from a bounded number of rows, so it takes a few milliseconds at most. Any other kind than grey is unclear.
GreyContent greyContent(const Image& image);

/// The warning for a picture that was given where labels are wanted.
std::string pictureAsLabelsWarning(const std::string& input);

} // namespace gyxel

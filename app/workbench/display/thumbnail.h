#pragma once

#include "app/workbench/display/picture.h"
#include "core/workspace/workspace.h"

#include <QImage>

namespace gyxel {

/// A small picture of any value, no larger than `size`: of an image its first page, of a table its plot or first rows.
QImage thumbnailOf(const Value& value, QSize size);
QImage thumbnailOf(const Picture& picture, const DisplaySettings& display, QSize size);

/// "256×256 mask", "12 rows" and the like. With 4 slices, 2 channels and 3 frames: "256×256×4 grey, 2c, 3t".
QString captionOf(const Value& value);

} // namespace gyxel

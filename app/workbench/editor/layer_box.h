#pragma once

#include "app/workbench/editor/image_view.h"
#include "app/workbench/editor/layer_feed.h"

namespace gyxel {

// The two small forms that drop down from an editor's tool bar. They are made anew each time.

/// Which image gives the numbers and in what style, and what lies over the image.
QWidget* newLayerBox(Document& document, LayerFeed& feed);

/// The palette and the contrast of the data node that gives the colours, and the scale bar.
QWidget* newDisplayBox(Document& document, Id node, ImageView& view);

} // namespace gyxel

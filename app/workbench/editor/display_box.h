#pragma once

#include "app/workbench/editor/image_view.h"
#include "app/workbench/editor/layer_feed.h"

namespace gyxel {

/// Changes how a data node is shown, as one step of undo.
void changeDisplay(Document& document, Id node, const QString& title, const std::function<void(DisplaySettings&)>& edit,
                   Document::Gesture gesture = Document::Gesture::Single);

QIcon colourDot(QRgb colour);

/// The form that drops down from an editor's tool bar with the palette and the contrast of the picture, or the colour
/// and the contrast of one of its channels. It is made anew each time, and needs a picture in `view`.
QWidget* newDisplayBox(Document& document, LayerFeed& feed, ImageView& view);

} // namespace gyxel

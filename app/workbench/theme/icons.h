#pragma once

#include <QIcon>

namespace gyxel {

/// resources/icons/NAME.svg, sharp at any scale and drawn in the text colour of the current theme.
QIcon iconNamed(const QString& name);

/// `picture` in the middle of an icon of that size, so that the captions of several line up. It looks the same when it
/// is selected. A null picture gives a grey field.
QIcon pictureIcon(const QImage& picture, QSize size);

} // namespace gyxel

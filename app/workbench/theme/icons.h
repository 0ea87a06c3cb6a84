#pragma once

#include <QIcon>

namespace gyxel {

/// resources/icons/NAME.svg, sharp at any scale and drawn in the text colour of the current theme.
QIcon iconNamed(const QString& name);

} // namespace gyxel

#pragma once

#include <QColor>

namespace gyxel {

enum class Theme { Light, Dark };

/// Sets the style and palette of the whole application.
void applyTheme(Theme theme);
Theme currentTheme();

/// The colours that the palette has no role for. Each is legible on the window and base colours of the theme.
enum class Tone { Accent, Good, Warning, Bad, Muted, Line, Canvas, Card };

QColor colourOf(Tone tone, int alpha = 255);

} // namespace gyxel

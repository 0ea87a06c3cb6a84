#pragma once

#include <QSettings>

class QWidget;

namespace gyxel {

/// The user's settings file. Nothing in it changes a result.
QSettings userSettings();

/// Puts the stored theme, memory budget and number of threads into effect.
void applyPreferences();
/// "light", "dark", or "system" for whichever the desktop had when Gyxel started.
void chooseTheme(const QString& name);
void editPreferences(QWidget* parent);

} // namespace gyxel

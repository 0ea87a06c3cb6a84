#pragma once

#include "tests/harness/suite.h"

#include <QWidget>

#include <stdexcept>

namespace gyxel::test {

/// The descendant of `parent` with that object name. Throws if there is none.
template <class Widget>
Widget& child(const QObject& parent, const char* name) {
    auto* found = parent.findChild<Widget*>(name);
    if (!found)
        throw std::logic_error(std::string("there is no widget named ") + name);
    return *found;
}

/// Saves a picture of `widget` as NAME.png in the folder that `GYXEL_SCREENSHOTS` names, if it is set.
void photograph(QWidget& widget, const QString& name);

} // namespace gyxel::test

#pragma once

#include "core/operator/parameter.h"

#include <QString>

class QWidget;

namespace gyxel {

/// Asks for the parameters in a dialog, starting from `start` and the defaults. Unset if the user cancels.
std::optional<Arguments> askParameters(QWidget* parent, const QString& title, const QString& explanation,
                                       const std::vector<Parameter>& parameters, const Arguments& start = {});

} // namespace gyxel

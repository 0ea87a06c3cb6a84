#pragma once

#include "core/values/metric.h"

#include <QWidget>

class QTreeWidget;

namespace gyxel {

class Note;

/// Whether a mask is a distance and a norm, its errors, and each inequality, the broken ones first.
class ConditionsPanel : public QWidget {
    Q_OBJECT

public:
    explicit ConditionsPanel(QWidget* parent = nullptr);

    void showMask(const Metric& mask, double aspect);
    /// For a text that is not a mask.
    void showProblem(const QString& problem);

private:
    Note* summary_;
    Note* errors_;
    QTreeWidget* conditions_;
};

} // namespace gyxel

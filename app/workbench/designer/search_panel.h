#pragma once

#include <QWidget>

class QCheckBox;
class QComboBox;
class QSpinBox;

namespace gyxel {

class BackgroundTable;

/// Thiel's search for the best masks, which runs again whenever a setting changes.
class SearchPanel : public QWidget {
    Q_OBJECT

public:
    explicit SearchPanel(QWidget* parent = nullptr);

    /// The height of a pixel over its width.
    void setAspect(double aspect);

signals:
    void maskPicked(const QString& metric);

private:
    void search();

    QComboBox* size_;
    QComboBox* criterion_;
    QComboBox* rounding_;
    QSpinBox* largestA_;
    QCheckBox* lightened_;
    BackgroundTable* found_;
    double aspect_ = 0;
};

} // namespace gyxel

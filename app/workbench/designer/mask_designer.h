#pragma once

#include "core/values/metric.h"

#include <QDialog>

class QCheckBox;
class QDoubleSpinBox;
class QLineEdit;
class QPushButton;

namespace gyxel {

class BallView;
class ErrorChart;
class BackgroundTable;
class SearchPanel;
class ConditionsPanel;
class WeightGrid;

/// Edits a chamfer mask, and shows at once its ball, errors, conditions and look-up table.
class MaskDesigner : public QDialog {
    Q_OBJECT

public:
    /// Starts from 5-7-11 if `metric` is not a chamfer mask.
    explicit MaskDesigner(const QString& metric, QWidget* parent = nullptr);

    /// The current mask as text.
    QString metric() const;

signals:
    /// The user chose the mask, which is a distance. The dialog then closes.
    void metricChosen(const QString& metric);

protected:
    void changeEvent(QEvent* event) override;

private:
    void layOut();
    /// Shows the mask that a text describes, or says why the text is not a mask.
    void adoptSpelling(const QString& text);
    void adopt(const Metric& mask);
    void setOblong(bool oblong);
    double aspect() const;

    Metric mask_ = Metric::parse("5-7-11");
    QLineEdit* spelling_;
    QCheckBox* oblong_;
    QDoubleSpinBox* aspect_;
    WeightGrid* grid_;
    ConditionsPanel* conditions_;
    BallView* ball_;
    ErrorChart* errors_;
    BackgroundTable* lookUp_;
    SearchPanel* search_;
    QPushButton* use_;
};

} // namespace gyxel

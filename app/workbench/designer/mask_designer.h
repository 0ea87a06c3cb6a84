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
class JobTable;
class SearchPanel;
class VerdictPanel;
class WeightGrid;

/// Edits a chamfer mask, and shows at once its ball, errors, conditions and look-up table.
class MaskDesigner : public QDialog {
    Q_OBJECT

public:
    /// Starts from 5-7-11 if `metric` is no chamfer mask.
    explicit MaskDesigner(const QString& metric, QWidget* parent = nullptr);

    /// The spelling of the mask in view.
    QString metric() const;

signals:
    /// The user took the mask, which is a distance. The dialog then closes.
    void metricChosen(const QString& metric);

protected:
    void changeEvent(QEvent* event) override;

private:
    void layOut();
    /// Takes a spelling that was typed or given, or says why it is no mask.
    void adoptSpelling(const QString& text);
    void adopt(const Metric& mask);
    void setOblong(bool oblong);
    double aspect() const;

    Metric mask_ = Metric::parse("5-7-11");
    QLineEdit* spelling_;
    QCheckBox* oblong_;
    QDoubleSpinBox* aspect_;
    WeightGrid* grid_;
    VerdictPanel* verdict_;
    BallView* ball_;
    ErrorChart* errors_;
    JobTable* lookUp_;
    SearchPanel* search_;
    QPushButton* use_;
};

} // namespace gyxel

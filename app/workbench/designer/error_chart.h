#pragma once

#include "core/values/metric.h"

#include <QChartView>

class QCategoryAxis;
class QLineSeries;
class QValueAxis;

namespace gyxel {

/// The error of a mask at scale a against the angle, with the letters of its moves along the top (Thiel 1994, fig. 33).
class ErrorChart : public QChartView {
    Q_OBJECT

public:
    explicit ErrorChart(QWidget* parent = nullptr);

    /// A pixel is `aspect` widths high.
    void showErrors(const Metric& mask, double aspect);

protected:
    void changeEvent(QEvent* event) override;

private:
    void takeColours();

    QLineSeries* curve_;
    QValueAxis* angles_;
    QValueAxis* errors_;
    QCategoryAxis* moves_;
};

} // namespace gyxel

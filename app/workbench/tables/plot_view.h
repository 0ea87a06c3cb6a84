#pragma once

#include "core/values/value.h"

#include <QWidget>

class QChartView;
class QComboBox;

namespace gyxel {

/// Any numeric column of a table as a histogram, or against another as points, a line or bars.
class PlotView : public QWidget {
    Q_OBJECT

public:
    enum class Style { Histogram, Scatter, Line, Bars };

    PlotView();

    /// Keeps the chosen columns where the new table has them; at first it takes those that the table suggests.
    void setValue(ValuePtr value);
    void plot(Style style, const QString& x, const QString& y = {});

    /// The centre and the count of each bin, or else the points that show.
    const QList<QPointF>& points() const { return points_; }

protected:
    void showEvent(QShowEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void redraw();

    ValuePtr value_;
    QList<QPointF> points_;
    QComboBox* style_;
    QComboBox* x_;
    QComboBox* y_;
    QChartView* chart_;
};

} // namespace gyxel

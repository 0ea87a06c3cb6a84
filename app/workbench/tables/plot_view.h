#pragma once

#include "app/workbench/tables/plot_area.h"

class QComboBox;

namespace gyxel {

/// Any numeric column of a table as a histogram, or against another as points, a line or bars.
class PlotView : public QWidget {
    Q_OBJECT

public:
    PlotView();

    /// Keeps the chosen columns where the new table has them; at first it takes those that the table suggests.
    void setValue(ValuePtr value);
    void plot(PlotStyle style, const QString& x, const QString& y = {});
    /// Takes over the kind of plot and the columns, if its table has them.
    void plotLike(const PlotView& other);

    PlotArea& area() const { return *area_; }
    /// The centre and the count of each bin, or else the points that show.
    const QList<QPointF>& points() const { return area_->plotted().points; }

signals:
    void replotted();

private:
    void replot();

    ValuePtr value_;
    QComboBox* style_;
    QComboBox* x_;
    QComboBox* y_;
    PlotArea* area_;
};

} // namespace gyxel

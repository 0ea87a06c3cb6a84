#pragma once

#include "app/workbench/tables/plot_drawing.h"
#include "app/workbench/tables/plot_selection.h"

#include <QWidget>

namespace gyxel {

/// Shows a plot. A drag draws a lasso on a scatter plot, and a range on a histogram.
class PlotArea : public QWidget {
    Q_OBJECT

public:
    PlotArea();

    const PlotData& plotted() const { return data_; }
    void setData(PlotData plot);
    /// A flag for each row of the table; empty for no selection.
    void setSelected(std::vector<bool> selected);
    /// Rings the points of these rows.
    void setRinged(std::vector<std::size_t> rows);
    QPointF pointOf(QPointF value) const { return frame().toSurface(value); }

signals:
    void selectionDrawn(const gyxel::PlotSelection& selection);
    /// A click on a point of a scatter plot.
    void rowClicked(std::size_t row);
    /// A click beside the data, or Esc.
    void cleared();

protected:
    void paintEvent(QPaintEvent* event) override;
    void changeEvent(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    PlotFrame frame() const { return {data_, size(), fontMetrics()}; }
    bool allowsSelection() const {
        return !data_.points.isEmpty() && (data_.style == PlotStyle::Histogram || data_.style == PlotStyle::Scatter);
    }
    /// The whole bins between two places.
    PlotSelection rangeBetween(QPointF from, QPointF to) const;
    void finishLasso(const QPolygonF& path);
    void pickPoint(QPointF place);

    PlotData data_;
    std::vector<bool> selected_;
    std::vector<std::size_t> ringed_;
    /// The plot as last drawn, so that a drag costs only a copy.
    QImage drawn_;
    /// Where the pointer has been in this drag.
    QPolygonF path_;
    /// The corners of the last lasso, as values, while it is the selection.
    QPolygonF lasso_;
};

} // namespace gyxel

#pragma once

#include "core/values/metric.h"

#include <QImage>
#include <QPolygonF>
#include <QWidget>

namespace gyxel {

/// The ball of a chamfer mask, pixel by pixel, under the polygon of its moves and the true circle. The polygon is
/// convex exactly when the mask is a distance.
class BallView : public QWidget {
    Q_OBJECT

public:
    explicit BallView(QWidget* parent = nullptr);

    /// A pixel is `aspect` widths high.
    void showBall(const Metric& mask, double aspect);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    /// Indexed by band of distance; 0 is outside.
    QImage bands_;
    /// The size of `bands_`, and the corners, in radii.
    QSizeF extent_;
    QPolygonF corners_;
    bool convex_ = true;
};

} // namespace gyxel

#include "app/workbench/designer/ball_view.h"

#include "app/workbench/theme/theme.h"
#include "operators/distance/metrics/conditions.h"
#include "operators/distance/metrics/cones.h"

#include <QPainter>

namespace gyxel {

BallView::BallView(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("Ball"));
    setToolTip(tr("The ball in bands of distance, the polygon of the mask's moves, and the true circle (dashed)"));
    setMinimumSize(200, 200);
}

void BallView::showBall(const Metric& mask, double aspect) {
    constexpr int side = 40;
    constexpr int bandCount = 6;
    const double radius = 24 * std::min(aspect, 1.0);
    const double limit = radius * mask.weight(1, 0);
    const std::vector<int> costs = distance::pathCosts(mask.moves(), side);
    bands_ = QImage(2 * side - 1, 2 * side - 1, QImage::Format_Indexed8);
    for (int y = 0; y < bands_.height(); ++y) {
        for (int x = 0; x < bands_.width(); ++x) {
            const int cost = costs[std::abs(y - side + 1) * side + std::abs(x - side + 1)];
            const int band = static_cast<int>(bandCount * cost / (limit + 0.5));
            bands_.scanLine(y)[x] = static_cast<uchar>(cost > limit ? 0 : 1 + band % 2);
        }
    }
    extent_ = QSizeF(bands_.width(), bands_.height() * aspect) / radius;

    const auto cornerOf = [&](const ChamferMove& step) {
        return QPointF(step.x, step.y * aspect) * mask.weight(1, 0) / step.weight;
    };
    corners_ = {cornerOf(mask.moves().front())};
    for (const distance::Cone& cone : distance::conesOf(mask.moves()))
        corners_ << cornerOf(cone.to);
    convex_ = distance::distanceProblem(mask).empty();
    update();
}

void BallView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), palette().base());
    const double radius = 0.44 * std::min(width(), height());
    painter.translate(QRectF(rect()).center());
    bands_.setColorTable({0, colourOf(Tone::Accent, 110).rgba(), colourOf(Tone::Accent, 60).rgba()});
    const QSizeF size = extent_ * radius;
    painter.drawImage(QRectF(QPointF(-size.width() / 2, -size.height() / 2), size), bands_);

    painter.setRenderHint(QPainter::Antialiasing);
    const QColor outline = colourOf(convex_ ? Tone::Accent : Tone::Bad);
    painter.setPen(QPen(outline, 1.5));
    painter.setBrush(outline);
    for (const QPointF sign : {QPointF(1, 1), QPointF(-1, 1), QPointF(1, -1), QPointF(-1, -1)}) {
        const QPolygonF corners = QTransform::fromScale(sign.x() * radius, sign.y() * radius).map(corners_);
        painter.drawPolyline(corners);
        for (const QPointF corner : corners)
            painter.drawEllipse(corner, 1.3, 1.3);
    }
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(palette().text(), 1, Qt::DashLine));
    painter.drawEllipse(QPointF(), radius, radius);
}

} // namespace gyxel

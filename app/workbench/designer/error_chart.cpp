#include "app/workbench/designer/error_chart.h"

#include "app/workbench/theme/theme.h"
#include "operators/distance/design/chamfer_error.h"
#include "operators/distance/metrics/conditions.h"

#include <QCategoryAxis>
#include <QEvent>
#include <QGraphicsLayout>
#include <QLineSeries>

namespace gyxel {

ErrorChart::ErrorChart(QWidget* parent)
    : QChartView(parent), curve_(new QLineSeries), angles_(new QValueAxis), errors_(new QValueAxis),
      moves_(new QCategoryAxis) {
    setAccessibleName(tr("Error by angle"));
    setRenderHint(QPainter::Antialiasing);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setMinimumSize(340, 200);
    chart()->legend()->hide();
    chart()->layout()->setContentsMargins(0, 0, 0, 0);
    chart()->setMargins({4, 2, 4, 2});
    chart()->setBackgroundRoundness(0);
    chart()->addSeries(curve_);
    chart()->addAxis(angles_, Qt::AlignBottom);
    chart()->addAxis(errors_, Qt::AlignLeft);
    chart()->addAxis(moves_, Qt::AlignTop);
    curve_->attachAxis(angles_);
    curve_->attachAxis(errors_);
    angles_->setTitleText(tr("Angle, degrees"));
    angles_->setLabelFormat("%g");
    angles_->setGridLineVisible(false);
    errors_->setTitleText(tr("Error at scale a, %"));
    errors_->setLabelFormat("%.4g");
    moves_->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
    moves_->setStartValue(-1);
    moves_->setTruncateLabels(false);
    takeColours();
}

void ErrorChart::showErrors(const Metric& mask, double aspect) {
    const double span = mask.isOblong() || aspect != 1 ? 90 : 45;
    const std::vector<distance::Cone> cones = distance::conesOf(mask.moves());
    for (const QString& label : moves_->categoriesLabels())
        moves_->remove(label);
    moves_->setStartValue(-1);
    moves_->append("a", 0);

    constexpr int pointsPerCone = 32;
    QList<QPointF> points;
    double lowest = 0;
    double highest = 0;
    for (const distance::Cone& cone : cones) {
        const double from = distance::angleOf(cone.from, aspect);
        const double to = distance::angleOf(cone.to, aspect);
        if (to < span + 1e-6)
            moves_->append(QChar(distance::letterOf(cone.to)), std::min(to, span));
        for (int i = 0; i <= pointsPerCone && from < span - 1e-6; ++i) {
            const double angle = std::lerp(from, std::min(to, span), static_cast<double>(i) / pointsPerCone);
            points << QPointF(angle, 100 * (distance::scaleAt(cones, aspect, angle) / mask.weight(1, 0) - 1));
            lowest = std::min(lowest, points.back().y());
            highest = std::max(highest, points.back().y());
        }
    }
    curve_->replace(points);
    angles_->setRange(0, span);
    angles_->setTickCount(span == 45 ? 4 : 7);
    moves_->setRange(0, span);
    errors_->setRange(lowest < -1e-9 ? lowest : 0, highest);
    errors_->setTickCount(6);
    errors_->applyNiceNumbers();
}

void ErrorChart::changeEvent(QEvent* event) {
    QChartView::changeEvent(event);
    if (event->type() == QEvent::PaletteChange)
        takeColours();
}

void ErrorChart::takeColours() {
    chart()->setBackgroundBrush(palette().base());
    curve_->setPen(QPen(colourOf(Tone::Accent), 2));
    for (QAbstractAxis* axis : chart()->axes()) {
        axis->setLabelsFont(font());
        axis->setTitleFont(font());
        axis->setLabelsBrush(palette().text());
        axis->setTitleBrush(colourOf(Tone::Muted));
        axis->setLinePenColor(colourOf(Tone::Line));
        axis->setGridLineColor(colourOf(Tone::Line));
    }
}

} // namespace gyxel

#include "app/workbench/tables/plot_view.h"

#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"

#include <QAreaSeries>
#include <QBarCategoryAxis>
#include <QBoxLayout>
#include <QChartView>
#include <QComboBox>
#include <QGraphicsLayout>
#include <QLabel>
#include <QLineSeries>
#include <QValueAxis>

#include <cmath>

namespace gyxel {
namespace {

/// Bins of a round width, about as many as the square root of the count.
QList<QPointF> binned(const QList<QPointF>& points, bool whole) {
    const QRectF range = QPolygonF(points).boundingRect();
    const double wanted = (range.width() > 0 ? range.width() : 1) /
                          std::clamp(std::sqrt(static_cast<double>(points.size())) * 1.5, 6.0, 60.0);
    const double decade = std::pow(10, std::floor(std::log10(wanted)));
    const double width = std::max(decade * (wanted > 5 * decade   ? 10
                                            : wanted > 2 * decade ? 5
                                            : wanted > decade     ? 2
                                                                  : 1),
                                  whole ? 1.0 : 0.0);
    const double first = std::floor(range.left() / width);
    QList<QPointF> bins;
    for (const QPointF& point : points) {
        const auto bin = static_cast<qsizetype>(std::clamp(std::floor(point.x() / width) - first, 0.0, 1000.0));
        while (bins.size() <= bin)
            bins << QPointF((first + static_cast<double>(bins.size()) + (whole && width == 1 ? 0 : 0.5)) * width, 0);
        ++bins[bin].ry();
    }
    return bins;
}

QList<QPointF> barOutline(QList<QPointF> tops) {
    std::ranges::sort(tops, {}, &QPointF::x);
    double width = INFINITY;
    for (qsizetype i = 1; i < tops.size(); ++i)
        width = tops[i].x() > tops[i - 1].x() ? std::min(width, tops[i].x() - tops[i - 1].x()) : width;
    const double half = (std::isfinite(width) ? width : 1) * (tops.size() > 80 ? 0.5 : 0.46);
    QList<QPointF> outline;
    for (const QPointF& top : tops)
        outline << QPointF(top.x() - half, 0) << top - QPointF(half, 0) << top + QPointF(half, 0)
                << QPointF(top.x() + half, 0);
    return outline;
}

QAbstractSeries* newSeries(PlotView::Style style, const QList<QPointF>& points) {
    auto* line = new QLineSeries;
    line->replace(points);
    line->setPen(QPen(colourOf(Tone::Accent), 2));
    if (style == PlotView::Style::Scatter) {
        // QScatterSeries makes an item of each point, which is too slow for a large table.
        line->setPen(QPen(Qt::transparent, 2));
        line->setPointsVisible();
        QImage dot(14, 14, QImage::Format_ARGB32_Premultiplied);
        dot.fill(Qt::transparent);
        QPainter painter(&dot);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setOpacity(0.7);
        painter.setPen(Qt::NoPen);
        painter.setBrush(colourOf(Tone::Accent));
        painter.drawEllipse(dot.rect());
        painter.end();
        line->setLightMarker(dot);
        line->setMarkerSize(points.size() > 2000 ? 3 : 7);
    }
    if (style == PlotView::Style::Scatter || style == PlotView::Style::Line)
        return line;
    auto* bars = new QAreaSeries(line);
    line->setParent(bars);
    bars->setPen(QPen(Qt::transparent));
    bars->setBrush(colourOf(Tone::Accent));
    return bars;
}

/// Row i stands at i.
QAbstractAxis* newNameAxis(const Column& names, const QColor& ink) {
    auto* axis = new QBarCategoryAxis;
    // Qt drops a name that it already has, so each gets its number.
    for (std::size_t row = 0; row < names.size(); ++row)
        axis->append(QString("%1. %2").arg(row + 1).arg(toQt(names.text(row)).toHtmlEscaped()));
    axis->setLabelsAngle(-90);
    axis->setTruncateLabels(false);
    axis->setLabelsBrush(ink);
    axis->setGridLineVisible(false);
    return axis;
}

QString axisTitle(const Column& column) {
    return toQt(column.unit.empty() ? column.name : column.name + " (" + column.unit + ")");
}

QAbstractAxis* newAxis(const QString& title, double low, double high, const QColor& ink) {
    auto* axis = new QValueAxis;
    axis->setRange(low, high > low ? high : low + 1);
    axis->applyNiceNumbers();
    axis->setLabelFormat("%g");
    axis->setTitleText(title.toHtmlEscaped());
    axis->setTitleBrush(ink);
    axis->setLabelsBrush(ink);
    axis->setLinePenColor(colourOf(Tone::Muted));
    axis->setGridLineColor(colourOf(Tone::Line));
    return axis;
}

} // namespace

PlotView::PlotView() : style_(new QComboBox), x_(new QComboBox), y_(new QComboBox), chart_(new QChartView) {
    style_->addItems({tr("Histogram"), tr("Scatter"), tr("Line"), tr("Bars")});
    auto* row = new QHBoxLayout;
    row->setContentsMargins(6, 4, 6, 2);
    for (const auto& [box, name, title] :
         {std::tuple(style_, "plot_style", tr("Kind of plot")), std::tuple(x_, "plot_x", tr("Horizontal column")),
          std::tuple(y_, "plot_y", tr("Vertical column"))}) {
        box->setObjectName(name);
        box->setAccessibleName(title);
        box->setToolTip(title);
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        row->addWidget(box, 1);
        connect(box, &QComboBox::activated, this, &PlotView::redraw);
    }
    chart_->setAccessibleName(tr("Plot"));
    chart_->setRenderHint(QPainter::Antialiasing);
    chart_->setFrameShape(QFrame::NoFrame);
    chart_->chart()->legend()->hide();
    chart_->chart()->setMargins({4, 8, 12, 2});
    chart_->chart()->setBackgroundRoundness(0);
    chart_->chart()->layout()->setContentsMargins(0, 0, 0, 0);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(2);
    column->addLayout(row);
    column->addWidget(chart_, 1);
}

void PlotView::setValue(ValuePtr value) {
    value_ = std::move(value);
    const auto* table = as<Table>(value_);
    if (!table)
        return redraw();
    QStringList names;
    for (const Column& column : table->columns()) {
        if (column.isNumeric() || (table->plot() && table->plot()->x == column.name))
            names << toQt(column.name);
    }
    const QString x = x_->currentText();
    const QString y = y_->currentText();
    for (QComboBox* box : {x_, y_}) {
        box->clear();
        box->addItems(names);
    }
    constexpr std::array suggested{Style::Bars, Style::Line, Style::Scatter};
    if (names.contains(x))
        plot(static_cast<Style>(style_->currentIndex()), x, y);
    else if (const auto& own = table->plot())
        plot(suggested.at(static_cast<std::size_t>(own->style)), toQt(own->x), toQt(own->y));
    else
        plot(Style::Histogram, names.contains("area") ? "area" : names.value(1), names.value(names.size() - 1));
}

void PlotView::plot(Style style, const QString& x, const QString& y) {
    style_->setCurrentIndex(static_cast<int>(style));
    x_->setCurrentText(x);
    y_->setCurrentText(y);
    redraw();
}

void PlotView::redraw() {
    if (!isVisible())
        return;
    const auto style = static_cast<Style>(style_->currentIndex());
    y_->setVisible(style != Style::Histogram);
    QChart& chart = *chart_->chart();
    chart.removeAllSeries();
    for (QAbstractAxis* axis : chart.axes()) {
        chart.removeAxis(axis);
        delete axis;
    }
    chart.setBackgroundBrush(palette().base());
    points_.clear();
    const auto* table = as<Table>(value_);
    const Column* xs = table ? table->find(x_->currentText().toStdString()) : nullptr;
    const Column* ys = style == Style::Histogram || !table ? xs : table->find(y_->currentText().toStdString());
    if (!xs || !ys)
        return;
    for (std::size_t row = 0; row < table->rowCount(); ++row) {
        const double x = xs->isNumeric() ? xs->number(row) : static_cast<double>(row);
        if (std::isfinite(x) && std::isfinite(ys->number(row)))
            points_ << QPointF(x, ys->number(row));
    }
    if (style == Style::Histogram)
        points_ = binned(points_, std::holds_alternative<Column::Integers>(xs->cells));
    const QList<QPointF> drawn = style == Style::Histogram || style == Style::Bars ? barOutline(points_) : points_;
    const QRectF range = QPolygonF(drawn).boundingRect();
    QAbstractSeries* series = newSeries(style, drawn);
    chart.addSeries(series);
    const QColor ink = palette().color(QPalette::Text);
    chart.addAxis(xs->isNumeric() ? newAxis(axisTitle(*xs), range.left(), range.right(), ink) : newNameAxis(*xs, ink),
                  Qt::AlignBottom);
    chart.addAxis(newAxis(style == Style::Histogram ? tr("count") : axisTitle(*ys), range.top(), range.bottom(), ink),
                  Qt::AlignLeft);
    for (QAbstractAxis* axis : chart.axes())
        series->attachAxis(axis);
}

void PlotView::showEvent(QShowEvent* /*event*/) {
    redraw();
}

void PlotView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange)
        redraw();
}

} // namespace gyxel

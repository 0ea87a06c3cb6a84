#include "app/workbench/controls/histogram_bar.h"

#include "app/workbench/theme/theme.h"

#include <QPainter>

#include <cmath>
#include <numeric>

namespace gyxel {

Histogram::Histogram(std::span<const float> values, double least, double most, bool areWhole)
    : low(least), high(most), whole(areWhole), start(areWhole ? least - 0.5 : least) {
    constexpr int mostBins = 96;
    const double span = whole ? high - low + 1 : high > low ? high - low : 1;
    binWidth = whole ? std::ceil(span / mostBins) : span / mostBins;
    counts.resize(whole ? static_cast<std::size_t>(std::ceil(span / binWidth)) : mostBins);
    const auto last = static_cast<double>(counts.size() - 1);
    for (const float value : values) {
        if (value >= start && value <= start + span)
            ++counts[static_cast<std::size_t>(std::min((value - start) / binWidth, last))];
    }
}

HistogramBar::HistogramBar(QWidget* parent) : QWidget(parent) {
    setObjectName("histogram");
    setAccessibleName(tr("Histogram"));
    setFixedHeight(34);
}

void HistogramBar::setHistogram(Histogram histogram) {
    histogram_ = std::move(histogram);
    update();
}

void HistogramBar::setAxis(double low, double high, int margin) {
    axis_ = {low, high > low ? high : low + 1};
    margin_ = margin;
    update();
}

void HistogramBar::setTintedRange(double low, double high) {
    tinted_ = {low, high};
    update();
}

double HistogramBar::placeOf(double value) const {
    const double share = (value - axis_.first) / (axis_.second - axis_.first);
    return std::clamp<double>(margin_ + share * (width() - 2 * margin_), 0, width());
}

void HistogramBar::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(0, height() - 1, width(), 1, colourOf(Tone::Line));
    const std::vector<int>& counts = histogram_.counts;
    const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
    if (total == 0)
        return;
    const auto weight = [total](int count) { return std::log1p(count * 1500 / total); };
    const double tallest = weight(std::ranges::max(counts));
    const double floor = height() - 1;
    QPolygonF bars;
    bars << QPointF(placeOf(histogram_.start), floor);
    double edge = histogram_.start;
    for (const int count : counts) {
        const double top = count == 0 ? floor : floor - std::max(1.0, (floor - 1) * weight(count) / tallest);
        bars << QPointF(placeOf(edge), top);
        edge += histogram_.binWidth;
        bars << QPointF(placeOf(edge), top);
    }
    bars << QPointF(placeOf(edge), floor);

    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colourOf(Tone::Muted, isEnabled() ? 140 : 60));
    painter.drawPolygon(bars);
    if (!isEnabled() || tinted_.first >= tinted_.second)
        return;
    const QRectF chosen(QPointF(placeOf(tinted_.first), 0), QPointF(placeOf(tinted_.second), floor));
    painter.fillRect(chosen, colourOf(Tone::Accent, 36));
    painter.setClipRect(chosen);
    painter.setBrush(colourOf(Tone::Accent));
    painter.drawPolygon(bars);
}

} // namespace gyxel

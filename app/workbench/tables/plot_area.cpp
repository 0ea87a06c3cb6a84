#include "app/workbench/tables/plot_area.h"

#include "app/workbench/theme/theme.h"
#include "core/base/text.h"

#include <QMouseEvent>
#include <QPainter>
#include <opencv2/imgproc.hpp>

namespace gyxel {

PlotArea::PlotArea() {
    setObjectName("plot_area");
    setAccessibleName(tr("Plot"));
    setFocusPolicy(Qt::ClickFocus);
    setMinimumSize(160, 100);
    setAttribute(Qt::WA_OpaquePaintEvent);
}

void PlotArea::setData(PlotData plot) {
    data_ = std::move(plot);
    drawn_ = {};
    path_.clear();
    lasso_.clear();
    setCursor(allowsSelection() ? Qt::CrossCursor : Qt::ArrowCursor);
    update();
}

void PlotArea::setSelected(std::vector<bool> selected) {
    selected_ = std::move(selected);
    if (selected_.empty())
        lasso_.clear();
    drawn_ = {};
    update();
}

void PlotArea::setRinged(std::vector<std::size_t> rows) {
    ringed_ = std::move(rows);
    update();
}

void PlotArea::paintEvent(QPaintEvent* /*event*/) {
    if (const QSize pixels = size() * devicePixelRatio(); drawn_.size() != pixels) {
        drawn_ = QImage(pixels, QImage::Format_RGB32);
        drawn_.setDevicePixelRatio(devicePixelRatio());
        drawPlot(drawn_, data_, selected_, *this);
    }
    QPainter painter(this);
    painter.drawImage(0, 0, drawn_);
    painter.setRenderHint(QPainter::Antialiasing);
    const PlotFrame place = frame();
    QColor tint = colourOf(Tone::Accent);
    painter.setPen(QPen(tint, 1));
    tint.setAlpha(28);
    painter.setBrush(tint);
    if (data_.style == PlotStyle::Histogram && path_.size() > 1) {
        const PlotSelection range = rangeBetween(path_.front(), path_.back());
        painter.drawRect(
            QRectF(place.toSurface({range.low, data_.y.high}), place.toSurface({range.high, data_.y.low})));
    }
    if (data_.style != PlotStyle::Scatter)
        return;
    QPolygonF outline = path_;
    for (const QPointF& corner : path_.isEmpty() ? lasso_ : QPolygonF())
        outline << place.toSurface(corner);
    painter.drawPolygon(outline);
    painter.setPen(QPen(colourOf(Tone::Warning), 2));
    painter.setBrush(Qt::NoBrush);
    for (const std::size_t row : ringed_) {
        if (const auto found = std::ranges::lower_bound(data_.rows, row); found != data_.rows.end() && *found == row)
            painter.drawEllipse(place.toSurface(data_.points.at(found - data_.rows.begin())), 6, 6);
    }
}

void PlotArea::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange)
        drawn_ = {};
    QWidget::changeEvent(event);
}

void PlotArea::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && allowsSelection())
        path_ = {event->position()};
}

void PlotArea::mouseMoveEvent(QMouseEvent* event) {
    if (path_.isEmpty())
        return;
    path_ << event->position();
    update();
}

void PlotArea::mouseReleaseEvent(QMouseEvent* /*event*/) {
    const QPolygonF path = std::exchange(path_, {});
    if (path.isEmpty())
        return;
    update();
    const bool isClick = path.boundingRect().width() < 4 && path.boundingRect().height() < 4;
    if (data_.style == PlotStyle::Scatter)
        return isClick ? pickPoint(path.front()) : finishLasso(path);
    const QPointF value = frame().toValue(path.front());
    const double top = data_.points.at(static_cast<qsizetype>(data_.binOf(value.x()))).y();
    const bool isOnBar = top > 0 && value.x() >= data_.edges.front() && value.x() < data_.edges.back() &&
                         path.front().y() > pointOf({0, top}).y() - 6;
    if (isClick && !isOnBar)
        emit cleared();
    else
        emit selectionDrawn(rangeBetween(path.front(), path.back()));
}

void PlotArea::keyPressEvent(QKeyEvent* event) {
    if (event->key() != Qt::Key_Escape)
        return QWidget::keyPressEvent(event);
    path_.clear();
    emit cleared();
}

PlotSelection PlotArea::rangeBetween(QPointF from, QPointF to) const {
    const auto [first, last] =
        std::minmax({data_.binOf(frame().toValue(from).x()), data_.binOf(frame().toValue(to).x())});
    return {.x = data_.xName, .low = data_.edges[first], .high = data_.edges[last + 1]};
}

void PlotArea::finishLasso(const QPolygonF& path) {
    std::vector<cv::Point2f> places;
    for (const QPointF& place : path)
        places.emplace_back(place.x(), place.y());
    std::vector<cv::Point2f> corners;
    cv::approxPolyDP(places, corners, 1, true);
    // A straight drag is the diagonal of a rectangle.
    if (corners.size() < 3 || cv::contourArea(corners) < 0.03 * cv::boundingRect(places).area()) {
        const cv::Point2f from = places.front();
        const cv::Point2f to = places.back();
        corners = {from, {to.x, from.y}, to, {from.x, to.y}};
    }
    const PlotFrame place = frame();
    std::vector<std::string> words;
    lasso_.clear();
    for (const cv::Point2f& corner : corners) {
        const QPointF value = place.toValue({corner.x, corner.y});
        lasso_ << QPointF(data_.x.rounded(value.x()), data_.y.rounded(value.y()));
        words.push_back(formatNumber(lasso_.back().x()) + " " + formatNumber(lasso_.back().y()));
    }
    emit selectionDrawn({.x = data_.xName, .y = data_.yName, .outline = join(words, ", ")});
}

void PlotArea::pickPoint(QPointF place) {
    const PlotFrame where = frame();
    std::optional<std::size_t> nearest;
    double least = 9;
    for (std::size_t i = 0; i < data_.rows.size(); ++i) {
        const double gap = (where.toSurface(data_.points.at(static_cast<qsizetype>(i))) - place).manhattanLength();
        if (gap < least) {
            least = gap;
            nearest = data_.rows[i];
        }
    }
    emit cleared();
    if (nearest)
        emit rowClicked(*nearest);
}

} // namespace gyxel

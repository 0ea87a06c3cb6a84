#include "app/workbench/slides/slide_view.h"

#include "app/workbench/loupe/figure.h"
#include "app/workbench/loupe/marks.h"
#include "app/workbench/theme/strings.h"

#include <QMouseEvent>
#include <QPainter>

namespace gyxel {

SlideView::SlideView(std::shared_ptr<const SlideFile> file) : image_(newLayer(std::move(file), false)) {
    setObjectName("slide_view");
    setAccessibleName(tr("Overview of the image"));
    setMinimumSize(360, 300);
    setFocusPolicy(Qt::StrongFocus);
    setDrawsBox(false);
}

std::unique_ptr<SlideLayer> SlideView::newLayer(std::shared_ptr<const SlideFile> file, bool isOverlay) {
    return std::make_unique<SlideLayer>(
        std::move(file), isOverlay, [this] { update(); },
        [this](const std::string& message) { emit failed(asSentence(message)); });
}

void SlideView::setResults(std::shared_ptr<const SlideFile> results) {
    results_ = results ? newLayer(std::move(results), true) : nullptr;
    update();
}

void SlideView::setSlice(int slice) {
    slice_ = slice;
    update();
}

void SlideView::setDrawsBox(bool draws) {
    drawsBox_ = draws;
    setCursor(draws ? Qt::CrossCursor : Qt::OpenHandCursor);
}

void SlideView::setBox(const QRect& box) {
    box_ = box;
    update();
    emit boxChanged();
}

void SlideView::fit() {
    view_ = Viewport::fitting(image_->file().size(), size());
    view_.zoom *= 0.98;
    moveTo(view_.centre);
    isFitted_ = true;
}

void SlideView::zoomBy(double factor, std::optional<QPointF> point) {
    const cv::Size whole = image_->file().size();
    const double least = std::min({0.5 * width() / whole.width, 0.5 * height() / whole.height, 1.0});
    constexpr double most = 32;
    const QPointF pivot = point.value_or(QRectF(rect()).center());
    const QPointF before = view_.toImage(pivot);
    view_.zoom = std::clamp(view_.zoom * factor, least, most);
    moveTo(view_.centre + before - view_.toImage(pivot));
}

void SlideView::moveTo(QPointF centre) {
    const cv::Size whole = image_->file().size();
    view_.centre = {std::clamp(centre.x(), 0.0, whole.width - 1.0), std::clamp(centre.y(), 0.0, whole.height - 1.0)};
    isFitted_ = false;
    update();
    emit moved();
}

QPoint SlideView::pixelNear(QPointF point) const {
    return nearestPixel(image_->file().size(), view_.pixelAt(point));
}

void SlideView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), QColor(emptyGround));
    const QRectF whole = view_.areaOf(rectOf(image_->file().size()));
    painter.fillRect(whole, QColor(0x20, 0x26, 0x30));
    image_->paint(painter, view_, slice_);
    if (results_)
        results_->paint(painter, view_, slice_);
    if (!box_.isEmpty()) {
        for (const QPen& pen : {QPen(QColor(0, 0, 0, 160), 4), QPen(QColor(markColour), 2)}) {
            painter.setPen(pen);
            painter.drawRect(view_.areaOf(box_));
        }
    }
    paintScaleBar(painter, whole & rect(), view_.zoom, image_->file().calibration());
    if (image_->isLoading() || (results_ && results_->isLoading()))
        paintBadge(painter, tr("Reading…"), width());
}

void SlideView::resizeEvent(QResizeEvent* /*event*/) {
    view_.size = size();
    if (isFitted_)
        fit();
}

void SlideView::mousePressEvent(QMouseEvent* event) {
    lastPoint_ = event->position();
    if (event->button() == Qt::LeftButton && (drawsBox_ || event->modifiers().testFlag(Qt::ShiftModifier)))
        corner_ = pixelNear(lastPoint_);
}

void SlideView::mouseMoveEvent(QMouseEvent* event) {
    if (corner_)
        setBox(QRect::span(*corner_, pixelNear(event->position())));
    else if (event->buttons() != Qt::NoButton)
        moveTo(view_.centre - (event->position() - lastPoint_) / view_.zoom);
    lastPoint_ = event->position();
}

void SlideView::mouseReleaseEvent(QMouseEvent* /*event*/) {
    if (std::exchange(corner_, std::nullopt))
        emit boxDrawn();
}

void SlideView::mouseDoubleClickEvent(QMouseEvent* event) {
    zoomBy(4, event->position());
}

void SlideView::wheelEvent(QWheelEvent* event) {
    zoomBy(std::pow(2, event->angleDelta().y() / 240.0), event->position());
}

void SlideView::keyPressEvent(QKeyEvent* event) {
    static const std::map<int, QPointF> steps{
        {Qt::Key_Left, {-1, 0}}, {Qt::Key_Right, {1, 0}}, {Qt::Key_Up, {0, -1}}, {Qt::Key_Down, {0, 1}}};
    if (const auto step = steps.find(event->key()); step != steps.end())
        moveTo(view_.centre + step->second * 120 / view_.zoom);
    else
        QWidget::keyPressEvent(event);
}

} // namespace gyxel

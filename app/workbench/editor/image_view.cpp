#include "app/workbench/editor/image_view.h"

#include "app/workbench/display/thumbnail.h"
#include "app/workbench/loupe/figure.h"
#include "app/workbench/loupe/marks.h"
#include "app/workbench/theme/theme.h"

#include <QMouseEvent>
#include <QPainter>

#include <opencv2/core.hpp>

#include <cmath>

namespace gyxel {
namespace {

constexpr int lensReach = 3;
constexpr double numbersZoom = 40;
constexpr QSize navigatorSize(104, 84);

QImage miniatureOf(const Layers& layers) {
    QImage sheet = thumbnailOf(*layers.base, layers.display, navigatorSize * 2);
    if (!layers.channels.empty())
        paintComposite(sheet, Viewport::fitting(layers.size(), sheet.size()), layers.channels, layers.display);
    return sheet;
}

} // namespace

ImageView::ImageView(QWidget* parent) : QWidget(parent) {
    setObjectName("image_view");
    setAccessibleName(tr("Image"));
    setWhatsThis(
        tr("The wheel zooms, until each pixel shows its number. Drag to pan. The arrow keys move from pixel to "
           "pixel, and the space bar clicks or lowers and lifts the pen. On a distance image the current pixel "
           "shows its ball and its nearest background pixel. Axis points are ringed; a square marks an end, a "
           "triangle a branch point, and a diamond a saddle."));
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setMinimumSize(160, 110);
}

void ImageView::setLayers(Layers layers) {
    if (layers.base != layers_.base || layers.display != layers_.display)
        miniature_ = layers.base ? miniatureOf(layers) : QImage();
    layers_ = std::move(layers);
    painted_ = {};
    // The zoom stays where only the height changes, as it does when a data bar is cropped.
    if (const cv::Size size = layers_.size(); !size.empty() && !layers_.isInput) {
        const cv::Size before = std::exchange(shownSize_, size);
        if (fitted_ || before.width != size.width)
            fit();
    }
    pointAt(current_);
}

void ImageView::setMessage(const QString& message) {
    if (std::exchange(message_, message) != message)
        update();
}

void ImageView::setBadge(const QString& badge) {
    if (std::exchange(badge_, badge) != badge)
        update();
}

void ImageView::setView(QPointF centre, double zoom) {
    const cv::Size image = layers_.size();
    if (image.empty())
        return;
    const double least = std::min(Viewport::fitting(image, size()).zoom, 1.0) / 2;
    view_ = {{std::clamp(centre.x(), -0.5, image.width - 0.5), std::clamp(centre.y(), -0.5, image.height - 0.5)},
             std::clamp(zoom, least, 160.0),
             size()};
    fitted_ = false;
    painted_ = {};
    update();
    emit currentChanged();
}

void ImageView::fit() {
    if (layers_.size().empty())
        return;
    const Viewport whole = Viewport::fitting(layers_.size(), size() - QSize(12, 12));
    setView(whole.centre, std::min(whole.zoom, 64.0));
    fitted_ = true;
}

void ImageView::zoomBy(double factor) {
    zoomAround(current_ && underMouse() ? view_.toSurface(*current_) : QRectF(rect()).center(), factor);
}

void ImageView::zoomAround(QPointF anchor, double factor) {
    const QPointF held = view_.toImage(anchor);
    setView(view_.centre, view_.zoom * factor);
    setView(view_.centre + held - view_.toImage(anchor), view_.zoom);
    emit moved();
}

void ImageView::zoomToNumbers() {
    const PicturePtr& numbers = layers_.numbered();
    const QRect seen = view_.visiblePixels(layers_.size());
    QPointF centre = current_ ? *current_ : view_.centre;
    if (!current_ && numbers && numbers->image.rule() && !seen.isEmpty()) {
        cv::Point peak;
        cv::minMaxLoc(numbers->levels[0](cv::Rect(seen.x(), seen.y(), seen.width(), seen.height())), nullptr, nullptr,
                      nullptr, &peak);
        centre = seen.topLeft() + QPoint(peak.x, peak.y);
    }
    setView(centre, numbersZoom);
    emit moved();
}

void ImageView::reveal(const QRectF& area) {
    if (!view_.visibleArea().contains(area.center()))
        setView(area.center(), view_.zoom);
}

QRect ImageView::numberedPixels() const {
    if (view_.zoom >= loupeZoom)
        return view_.visiblePixels(layers_.size());
    const QPoint centre = current_.value_or(view_.centre.toPoint());
    return QRect(centre, centre).adjusted(-lensReach, -lensReach, lensReach, lensReach) & rectOf(layers_.size());
}

void ImageView::setLens(bool on) {
    lens_ = on;
    update();
}

void ImageView::setScaleBar(bool on) {
    scaleBar_ = on;
    update();
}

void ImageView::setStroking(bool on) {
    setCursor(on ? Qt::CrossCursor : Qt::ArrowCursor);
    if (std::exchange(stroking_, on) != on)
        emit strokingChanged();
}

void ImageView::setGuide(std::optional<QLineF> line) {
    guide_ = line;
    update();
}

void ImageView::setTrace(const QPolygon& pixels) {
    trace_ = pixels;
    update();
}

void ImageView::setSketch(Sketch sketch) {
    sketch_ = std::move(sketch);
    update();
}

void ImageView::pointAt(std::optional<QPoint> pixel) {
    const bool inside = pixel && rectOf(layers_.size()).contains(*pixel);
    current_ = inside ? pixel : std::nullopt;
    probe_.reset();
    for (const PicturePtr& picture : {layers_.numbers, layers_.base, layers_.overlay}) {
        if (current_ && picture && !probe_)
            probe_ = probeAt(*picture, *current_);
    }
    update();
    emit currentChanged();
}

QRectF ImageView::navigatorArea() const {
    const QRect whole = rectOf(layers_.size());
    if (miniature_.isNull() || view_.visiblePixels(layers_.size()) == whole || width() < 260 || height() < 160)
        return {};
    QRectF area({}, QSizeF(miniature_.size()) / 2);
    area.moveBottomRight(QPointF(width() - 8, height() - 8));
    return area;
}

void ImageView::paintNavigator(QPainter& painter) const {
    const QRectF area = navigatorArea();
    if (area.isEmpty())
        return;
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.fillRect(area.adjusted(-2, -2, 2, 2), colourOf(Tone::Card));
    painter.drawImage(area, miniature_);
    const Viewport small = Viewport::fitting(layers_.size(), area.size());
    QRectF seen = small.transform().mapRect(view_.visibleArea());
    seen = seen.adjusted(-1, -1, 1, 1).translated(area.topLeft()) & area;
    painter.setBrush(Qt::NoBrush);
    for (const QPen& pen : {QPen(Qt::black, 3), QPen(QColor(markColour), 1)}) {
        painter.setPen(pen);
        painter.drawRect(seen);
    }
}

void ImageView::paintPointer(QPainter& painter, const Viewport& view) const {
    if (probe_)
        paintProbe(painter, view.transform(), *probe_);
    if (current_ && view.zoom >= 6)
        paintPixelFrame(painter, view.cell(*current_));
}

void ImageView::paintDrafts(QPainter& painter) const {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    for (const QPen& pen : {QPen(Qt::black, 4, Qt::SolidLine, Qt::RoundCap), QPen(QColor(markColour), 2)}) {
        painter.setPen(pen);
        if (guide_)
            painter.drawLine(view_.transform().map(*guide_));
        painter.drawPolyline(view_.transform().map(trace_));
        if (trace_.size() == 1)
            painter.drawEllipse(view_.toSurface(trace_.front()), 4, 4);
        for (const QPolygonF& line : sketch_.lines)
            painter.drawPolyline(view_.transform().map(line));
    }
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.setPen(Qt::black);
    painter.setBrush(Qt::white);
    for (const QPointF& handle : sketch_.handles)
        painter.drawRect(QRectF(view_.toSurface(handle) - QPointF(3, 3), QSizeF(6, 6)));
    painter.restore();
}

void ImageView::paintLens(QPainter& painter) const {
    const double side = (2 * lensReach + 1) * (numbersZoom - 4);
    const Viewport near{*current_, numbersZoom - 4, {side, side}};
    const QPointF at = view_.toSurface(*current_);
    const QPointF corner(at.x() + side + 24 < width() ? at.x() + 20 : std::max(at.x() - side - 20, 2.0),
                         std::clamp(at.y() - side / 2, 2.0, std::max(height() - side - 2, 2.0)));
    painter.save();
    painter.translate(corner.toPoint());
    painter.fillRect(QRectF(-2, -2, side + 4, side + 4), colourOf(Tone::Card));
    painter.setClipRect(QRectF({}, near.size));
    paintLayers(painter, near, layers_, devicePixelRatio(), colourOf(Tone::Canvas).rgb());
    paintPointer(painter, near);
    painter.restore();
}

void ImageView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (layers_.size().empty()) {
        painter.fillRect(rect(), colourOf(Tone::Canvas));
    } else {
        if (painted_.isNull() || painted_.devicePixelRatio() != devicePixelRatio()) {
            painted_ = QImage(size() * devicePixelRatio(), QImage::Format_RGB32);
            painted_.setDevicePixelRatio(devicePixelRatio());
            QPainter below(&painted_);
            paintLayers(below, view_, layers_, devicePixelRatio(), colourOf(Tone::Canvas).rgb());
        }
        painter.drawImage(QPoint(), painted_);
        paintPointer(painter, view_);
        paintDrafts(painter);
        const QRectF image = view_.areaOf(rectOf(layers_.size()));
        if (scaleBar_ && layers_.base)
            paintScaleBar(painter, image & rect(), view_.zoom, layers_.base->image.calibration());
        paintNavigator(painter);
        if (lens_ && current_ && layers_.base && view_.zoom < loupeZoom)
            paintLens(painter);
    }
    if (!badge_.isEmpty())
        paintBadge(painter, badge_, width());
    if (!message_.isEmpty()) {
        QColor veil = colourOf(Tone::Canvas);
        veil.setAlpha(215);
        painter.fillRect(rect(), veil);
        painter.setPen(palette().color(QPalette::Text));
        painter.drawText(rect().adjusted(24, 0, -24, 0), Qt::AlignCenter | Qt::TextWordWrap, message_);
    }
}

void ImageView::resizeEvent(QResizeEvent* /*event*/) {
    if (fitted_)
        fit();
    else
        setView(view_.centre, view_.zoom);
}

void ImageView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange)
        painted_ = {};
}

void ImageView::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::RightButton || layers_.size().empty() || drag_ == Drag::Stroke)
        return;
    lastPoint_ = event->position();
    const bool left = event->button() == Qt::LeftButton;
    drag_ = !left                                  ? Drag::Pan
            : navigatorArea().contains(lastPoint_) ? Drag::Navigate
            : stroking_                            ? Drag::Stroke
                                                   : Drag::Click;
    if (drag_ == Drag::Stroke)
        emit strokeBegun(view_.pixelAt(lastPoint_));
    else if (drag_ == Drag::Navigate)
        mouseMoveEvent(event);
}

void ImageView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF point = event->position();
    if (drag_ == Drag::Click && (point - lastPoint_).manhattanLength() > 4)
        drag_ = Drag::Pan;
    if (drag_ == Drag::Pan) {
        setView(view_.centre - (point - std::exchange(lastPoint_, point)) / view_.zoom, view_.zoom);
        emit moved();
    } else if (const QRectF area = navigatorArea(); drag_ == Drag::Navigate && !area.isEmpty()) {
        setView(Viewport::fitting(layers_.size(), area.size()).toImage(point - area.topLeft()), view_.zoom);
        emit moved();
    } else if (view_.pixelAt(point) != current_) {
        pointAt(view_.pixelAt(point));
        if (drag_ == Drag::Stroke)
            emit strokeMoved(view_.pixelAt(point));
    }
}

void ImageView::mouseReleaseEvent(QMouseEvent* event) {
    const Drag ended = std::exchange(drag_, Drag::None);
    if (ended == Drag::Stroke || ended == Drag::KeyStroke)
        emit strokeEnded();
    else if (ended == Drag::Click)
        emit clicked(view_.pixelAt(event->position()));
}

void ImageView::wheelEvent(QWheelEvent* event) {
    zoomAround(event->position(), std::pow(1.25, event->angleDelta().y() / 120.0));
    pointAt(view_.pixelAt(event->position()));
}

void ImageView::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (layers_.size().empty()) {
        event->ignore();
    } else if (key >= Qt::Key_Left && key <= Qt::Key_Down) {
        constexpr std::array<QPoint, 4> directions{{{-1, 0}, {0, -1}, {1, 0}, {0, 1}}};
        const QPoint step = directions.at(key - Qt::Key_Left) * (event->modifiers() & Qt::ShiftModifier ? 10 : 1);
        const QPoint next = nearestPixel(layers_.size(), current_ ? *current_ + step : view_.pixelAt(rect().center()));
        if (!QRectF(rect()).adjusted(24, 24, -24, -24).contains(view_.cell(next)) && !fitted_) {
            setView(view_.centre + step, view_.zoom);
            emit moved();
        }
        pointAt(next);
        if (drag_ == Drag::KeyStroke)
            emit strokeMoved(next);
    } else if (key == Qt::Key_Space && drag_ == Drag::KeyStroke) {
        drag_ = Drag::None;
        emit strokeEnded();
    } else if (key == Qt::Key_Space && current_) {
        drag_ = stroking_ ? Drag::KeyStroke : Drag::None;
        emit stroking_ ? strokeBegun(*current_) : clicked(*current_);
    } else {
        QWidget::keyPressEvent(event);
    }
}

void ImageView::leaveEvent(QEvent* /*event*/) {
    pointAt(std::nullopt);
}

} // namespace gyxel

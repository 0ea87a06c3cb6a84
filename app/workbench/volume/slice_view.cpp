#include "app/workbench/volume/slice_view.h"

#include "app/workbench/loupe/figure.h"
#include "app/workbench/loupe/marks.h"
#include "app/workbench/loupe/probe.h"
#include "app/workbench/theme/theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace gyxel {

double zoomForSide(const VolumeContent& content, double side) {
    return side / std::min({content.voxel[0], content.voxel[1], content.voxel[2]});
}

SliceView::SliceView(const SliceState& state, SliceAxes axes) : state_(state), axes_(axes) {
    setWhatsThis(tr("Click or drag to move the crosshair, and with it the other two slices. The wheel zooms, until "
                    "each voxel shows its number; with Shift it goes through the slices. The right or the middle "
                    "button pans. On a distance image, each slice shows where it cuts the ball of the current voxel."));
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setContextMenuPolicy(Qt::PreventContextMenu);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setCursor(Qt::CrossCursor);
    setMinimumSize(60, 40);
}

SliceViewport SliceView::viewport() const {
    const cv::Vec3d& voxel = state_.content->voxel;
    return {{state_.centre[axes_.across], state_.centre[axes_.down]},
            QSizeF(voxel[axes_.across], voxel[axes_.down]) * state_.zoom,
            size()};
}

QPolygonF SliceView::ball() const {
    const VolumeContent& content = *state_.content;
    for (const auto* image : {&content.numbers, &content.base, &content.overlay}) {
        if (*image && (*image)->rule() && sampleOfVoxel(**image, state_.current()) != 0)
            return ballSection(**image, state_.current(), axes_, slice());
    }
    return {};
}

cv::Vec3d SliceView::inVoxels(QPointF move) const {
    cv::Vec3d voxels;
    voxels[axes_.across] = move.x() / viewport().cell.width();
    voxels[axes_.down] = move.y() / viewport().cell.height();
    return voxels;
}

void SliceView::paintCrosshair(QPainter& painter, const SliceViewport& view) const {
    const QRectF whole = view.areaOf(drawing_->voxels()).adjusted(-5, -5, 5, 5) & QRectF(rect());
    const QRectF cell = view.areaOf({axes_.placeOf(state_.crosshair), QSize(1, 1)});
    // Where numbers show, the lines run along the edges of their row and column.
    const auto lineAt = [&](double from, double to) {
        return view.showsNumbers() ? QList{std::floor(from), std::floor(to)} : QList{std::floor((from + to) / 2)};
    };
    const double gap = view.showsNumbers() ? 0 : 7;
    const auto stroke = [&](const QRectF& line, int axis) {
        QColor colour(sliceColours.at(axis));
        colour.setAlpha(210);
        if (line.isValid())
            painter.fillRect(line & whole, colour);
    };
    for (const double x : lineAt(cell.left(), cell.right())) {
        stroke({QPointF(x, whole.top()), QPointF(x + 1, cell.top() - gap)}, axes_.across);
        stroke({QPointF(x, cell.bottom() + gap), QPointF(x + 1, whole.bottom())}, axes_.across);
    }
    for (const double y : lineAt(cell.top(), cell.bottom())) {
        stroke({QPointF(whole.left(), y), QPointF(cell.left() - gap, y + 1)}, axes_.down);
        stroke({QPointF(cell.right() + gap, y), QPointF(whole.right(), y + 1)}, axes_.down);
    }
}

void SliceView::paintBall(QPainter& painter, const SliceViewport& view) const {
    if (const QPolygonF outline = ball(); !outline.isEmpty())
        paintProbe(painter, view.transform(), {.ball = outline});
    if (state_.current()[axes_.normal] == slice() && std::min(view.cell.width(), view.cell.height()) >= 6)
        paintPixelFrame(painter, view.areaOf({axes_.placeOf(state_.current()), QSize(1, 1)}));
}

void SliceView::paintLens(QPainter& painter) const {
    const SliceViewport view = viewport();
    const int side = std::min({252, width() - 8, height() - 8});
    const QPoint voxel = axes_.placeOf(*state_.pointed);
    const SliceViewport near{voxel, view.cell * (36 / std::min(view.cell.width(), view.cell.height())),
                             QSizeF(side, side)};
    const QPoint at = view.transform().map(QPointF(voxel)).toPoint();
    painter.save();
    painter.translate(at.x() < width() / 2 ? std::min(at.x() + 20, width() - side - 4)
                                           : std::max(at.x() - side - 20, 4),
                      std::clamp(at.y() - side / 2, 4, height() - side - 4));
    painter.fillRect(-2, -2, side + 4, side + 4, colourOf(Tone::Card));
    painter.setClipRect(0, 0, side, side);
    painter.drawImage(QPoint(), drawing_->paint(near, devicePixelRatio(), colourOf(Tone::Canvas).rgb()));
    paintBall(painter, near);
    painter.restore();
}

void SliceView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const QRgb surround = colourOf(Tone::Canvas).rgb();
    painter.fillRect(rect(), QColor(surround));
    if (state_.content->empty()) {
        drawing_.reset();
        return;
    }
    const SliceViewport view = viewport();
    if (!drawing_ || drawing_->content() != state_.content || drawing_->slice() != slice()) {
        drawing_.emplace(state_.content, axes_, slice());
        painted_ = {};
    }
    const std::tuple wanted(view.centre, view.cell, view.size, devicePixelRatio(), surround);
    if (std::exchange(paintedFor_, wanted) != wanted || painted_.isNull())
        painted_ = drawing_->paint(view, devicePixelRatio(), surround);
    painter.drawImage(QPoint(), painted_);
    paintCrosshair(painter, view);
    paintBall(painter, view);
    if (axes_.normal == 2)
        paintMarks(painter, view.transform(), state_.marks);
    if (axes_.normal == 2 && height() > 150 && !view.showsNumbers())
        paintScaleBar(painter, QRectF(-4, 4, width() * 0.45, height()), state_.zoom, state_.content->calibration);
    if (state_.lens && state_.pointed && underMouse() && !view.showsNumbers())
        paintLens(painter);
}

void SliceView::resizeEvent(QResizeEvent* /*event*/) {
    emit resized();
}

void SliceView::mousePressEvent(QMouseEvent* event) {
    lastPoint_ = event->position();
    dragged_ = 0;
    mouseMoveEvent(event);
}

void SliceView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF move = event->position() - std::exchange(lastPoint_, event->position());
    dragged_ += move.manhattanLength();
    const bool left = event->buttons().testFlag(Qt::LeftButton);
    if (event->buttons().testAnyFlags(Qt::MiddleButton | Qt::RightButton) ||
        (left && event->modifiers().testFlag(Qt::AltModifier))) {
        emit viewWanted(state_.centre - inVoxels(move), state_.zoom);
        return;
    }
    const cv::Vec3i voxel = axes_.voxelAt(viewport().voxelAt(event->position()), slice());
    if (left)
        emit crosshairWanted(voxel);
    emit pointed(state_.content->contains(voxel) ? std::optional(voxel) : std::nullopt);
}

void SliceView::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && dragged_ <= 4 && state_.pointed)
        emit clicked();
}

void SliceView::wheelEvent(QWheelEvent* event) {
    // Some systems turn the wheel sideways while a key is held.
    const int angle = event->angleDelta().y() + event->angleDelta().x();
    if (event->modifiers().testAnyFlags(Qt::ShiftModifier | Qt::ControlModifier)) {
        const int steps = (wheelAngle_ += angle) / 120;
        wheelAngle_ %= 120;
        emit crosshairWanted(state_.crosshair + axes_.voxelAt({}, -steps));
        return;
    }
    const QPointF aside = event->position() - QRectF(rect()).center();
    const cv::Vec3d held = state_.centre + inVoxels(aside);
    emit viewWanted(state_.centre, state_.zoom * std::pow(1.25, angle / 120.0));
    emit viewWanted(held - inVoxels(aside), state_.zoom);
}

void SliceView::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const int length = event->modifiers().testFlag(Qt::ShiftModifier) ? 10 : 1;
    const auto sign = [&](Qt::Key less, Qt::Key more) { return key == more ? length : key == less ? -length : 0; };
    const cv::Vec3i step = axes_.voxelAt({sign(Qt::Key_Left, Qt::Key_Right), sign(Qt::Key_Up, Qt::Key_Down)},
                                         sign(Qt::Key_PageUp, Qt::Key_PageDown));
    if (step != cv::Vec3i())
        emit crosshairWanted(state_.crosshair + step);
    else if (key == Qt::Key_Space)
        emit clicked();
    else
        QWidget::keyPressEvent(event);
}

void SliceView::leaveEvent(QEvent* /*event*/) {
    emit pointed(std::nullopt);
}

} // namespace gyxel

#include "app/workbench/volume/scene_view.h"

#include "app/workbench/theme/strings.h"
#include "app/workbench/volume/section.h"

#include <QElapsedTimer>
#include <QMouseEvent>
#include <QPainter>

namespace gyxel {
namespace {

QPointF placeIn(const rendering::View& view, cv::Point3d point) {
    const cv::Point3d at = view.toPicture(point);
    return {at.x, at.y};
}

} // namespace

SceneView::SceneView() {
    setObjectName("scene_view");
    setAccessibleName(tr("3D view"));
    setWhatsThis(tr("Drag, or press the arrow keys, to turn the volume. The wheel zooms, and the right or the middle "
                    "button pans. A click on an object moves the crosshair there. Home goes back to the first view."));
    setFocusPolicy(Qt::StrongFocus);
    setContextMenuPolicy(Qt::PreventContextMenu);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setCursor(Qt::OpenHandCursor);
    setMinimumSize(60, 40);
    resetCamera();
}

void SceneView::setContent(VolumeContentPtr content, std::optional<SceneStyle> style) {
    content_ = std::move(content);
    style_ = style;
    problem_.clear();
    if (!style || content_->extent() != camera_.extent)
        dropScene();
    camera_.extent = content_->extent();
    prepare();
}

void SceneView::setCrosshair(const cv::Vec3i& voxel) {
    if (std::exchange(crosshair_, voxel) != voxel && cutPlane_ != CutPlane::None)
        redraw();
    update();
}

void SceneView::setCutPlane(CutPlane plane) {
    cutPlane_ = plane;
    redraw();
}

void SceneView::resetCamera() {
    camera_ = {.extent = camera_.extent, .size = camera_.size, .azimuth = -30, .tilt = 58};
    redraw();
}

void SceneView::dropScene() {
    quickFrames_.cancel();
    fineFrames_.cancel();
    scene_.reset();
    frame_ = {};
}

void SceneView::prepare() {
    preparing_.cancel();
    update();
    if (!style_ || !isVisible() || (scene_ && scene_->content() == content_ && scene_->style() == style_))
        return;
    const auto make = [this, content = content_, style = *style_, earlier = scene_](RunningTask& task) -> Continuation {
        return [this, scene = std::make_shared<const Scene>(content, style, earlier.get(), task.progress)] {
            scene_ = scene;
            redraw();
        };
    };
    preparing_.start(make, [this](const std::string& failure) {
        problem_ = asSentence(failure);
        dropScene();
        update();
    });
}

rendering::Cut SceneView::cut() const {
    if (cutPlane_ == CutPlane::None)
        return {};
    const cv::Point3d forward = rendering::View(camera_).forward;
    const cv::Point3d centre = content_->centreOf(crosshair_);
    if (cutPlane_ == CutPlane::Facing)
        return {forward, forward.dot(centre)};
    const int axis = static_cast<int>(cutPlane_) - static_cast<int>(CutPlane::X);
    cv::Vec3d normal;
    normal[axis] = cv::Vec3d(forward)[axis] < 0 ? -1 : 1;
    // Just inside the slice of the crosshair, so that the cut shows that slice.
    return {normal, normal.dot(cv::Vec3d(centre)) - 0.49 * content_->voxel[axis]};
}

void SceneView::redraw() {
    fineFrames_.cancel();
    isOutdated_ = true;
    if (!quickFrames_.busy())
        startFrame(false);
}

void SceneView::startFrame(bool fine) {
    if (!scene_ || !isVisible() || camera_.size.empty())
        return;
    isOutdated_ = false;
    // A fine frame has several rays for each pixel, which smooths its edges.
    const double scale = !fine ? quickScale_ : std::max(devicePixelRatio(), camera_.size.area() < 700'000 ? 2.0 : 1.0);
    const auto draw = [this, fine, scale, scene = scene_, camera = camera_, cut = cut()](RunningTask& task) {
        QElapsedTimer clock;
        clock.start();
        rendering::Camera scaled = camera;
        scaled.size = {qCeil(camera.size.width * scale), qCeil(camera.size.height * scale)};
        const Frame frame{scene->draw(scaled, cut, scale, task.progress), camera};
        return Continuation([this, fine, scale, frame, milliseconds = static_cast<double>(clock.elapsed())] {
            frame_ = frame;
            update();
            if (fine)
                return;
            constexpr double allowedMilliseconds = 45;
            quickScale_ = std::clamp(scale * std::sqrt(allowedMilliseconds / (milliseconds + 1)), 0.4, 1.0);
            if (isOutdated_ || !lastPoint_)
                startFrame(!isOutdated_);
        });
    };
    (fine ? fineFrames_ : quickFrames_).start(draw, [this](const std::string& failure) {
        problem_ = asSentence(failure);
        update();
    });
}

void SceneView::paintEdges(QPainter& painter, const rendering::View& view, bool inFront) const {
    const cv::Vec3d extent = camera_.extent;
    const cv::Vec3d forward = view.forward;
    for (int axis = 0; axis < 3; ++axis) {
        for (int corner = 0; corner < 4; ++corner) {
            cv::Vec3d from;
            bool facesViewer = false;
            for (const int bit : {0, 1}) {
                const int other = (axis + 1 + bit) % 3;
                const bool isFar = (corner >> bit & 1) != 0;
                from[other] = isFar ? extent[other] : 0;
                facesViewer = facesViewer || (forward[other] > 0) != isFar;
            }
            cv::Vec3d to = from;
            to[axis] = extent[axis];
            painter.setPen(QColor(150, 160, 175, facesViewer ? 120 : 70));
            if (facesViewer == inFront)
                painter.drawLine(placeIn(view, from), placeIn(view, to));
        }
    }
}

void SceneView::paintAxes(QPainter& painter, const rendering::View& view) const {
    const QPointF crosshair = placeIn(view, content_->centreOf(crosshair_));
    const QPointF origin(30, height() - 30);
    for (int axis = 0; axis < 3; ++axis) {
        const cv::Point3d turned = view.turned(cv::Point3d(axis == 0, axis == 1, axis == 2));
        const QPointF direction(turned.x, turned.y);
        for (const QPen& pen : {QPen(QColor(0, 0, 0, 150), 3.5), QPen(QColor(sliceColours.at(axis)), 1.5)}) {
            painter.setPen(pen);
            painter.drawLine(crosshair - direction * 7, crosshair + direction * 7);
            painter.drawLine(origin, origin + direction * 15);
        }
        painter.drawText(QRectF(origin + direction * 22 - QPointF(8, 9), QSizeF(16, 16)), Qt::AlignCenter,
                         QString(QChar('x' + axis)));
    }
}

void SceneView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), QColor(emptyGround));
    painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    if (!frame_.picture.isNull()) {
        const rendering::View view(frame_.camera);
        // A projection is opaque, and would hide the edges behind it.
        const bool isOpaque = scene_->style() == SceneStyle::Maximum || scene_->style() == SceneStyle::Sum;
        if (!isOpaque)
            paintEdges(painter, view, false);
        painter.drawImage(QRectF(0, 0, frame_.camera.size.width, frame_.camera.size.height), frame_.picture);
        if (isOpaque)
            paintEdges(painter, view, false);
        paintEdges(painter, view, true);
        paintAxes(painter, view);
    }
    painter.setPen(QColor(0x9aa3b0));
    const bool isWaiting = style_ && frame_.picture.isNull() && problem_.isEmpty();
    painter.drawText(rect().adjusted(12, 0, -12, 0), Qt::AlignCenter | Qt::TextWordWrap,
                     isWaiting ? tr("Preparing the 3D view…") : problem_);
}

void SceneView::resizeEvent(QResizeEvent* /*event*/) {
    camera_.size = {width(), height()};
    redraw();
}

void SceneView::showEvent(QShowEvent* /*event*/) {
    prepare();
    redraw();
}

void SceneView::turn(QPointF degrees) {
    camera_.azimuth = std::remainder(camera_.azimuth + degrees.x(), 360);
    camera_.tilt = std::clamp(camera_.tilt - degrees.y(), 0.0, 180.0);
    redraw();
}

void SceneView::zoomBy(double factor) {
    camera_.zoom = std::clamp(camera_.zoom * factor, 0.5, 40.0);
    redraw();
}

void SceneView::mousePressEvent(QMouseEvent* event) {
    lastPoint_ = event->position();
    dragged_ = 0;
}

void SceneView::mouseMoveEvent(QMouseEvent* event) {
    if (!lastPoint_ || !scene_)
        return;
    const QPointF move = event->position() - *std::exchange(lastPoint_, event->position());
    dragged_ += move.manhattanLength();
    if (event->buttons() == Qt::LeftButton && !event->modifiers().testFlag(Qt::AltModifier))
        return turn(move * 0.5);
    camera_.shift += cv::Point2d(move.x(), move.y()) / rendering::View(camera_).scale;
    redraw();
}

void SceneView::mouseReleaseEvent(QMouseEvent* event) {
    lastPoint_.reset();
    if (dragged_ > 0)
        redraw();
    if (!scene_ || event->button() != Qt::LeftButton || dragged_ > 4)
        return;
    if (const auto voxel = scene_->voxelAt(camera_, cut(), {event->position().x(), event->position().y()}))
        emit picked(*voxel);
}

void SceneView::wheelEvent(QWheelEvent* event) {
    zoomBy(std::pow(1.15, event->angleDelta().y() / 120.0));
}

void SceneView::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const auto sign = [&](Qt::Key less, Qt::Key more) { return key == more ? 1 : key == less ? -1 : 0; };
    if (const QPoint step(sign(Qt::Key_Left, Qt::Key_Right), sign(Qt::Key_Up, Qt::Key_Down)); !step.isNull())
        turn(step * 6);
    else if (const int steps = sign(Qt::Key_PageDown, Qt::Key_PageUp); steps != 0)
        zoomBy(std::pow(1.15, steps));
    else if (key == Qt::Key_Home)
        resetCamera();
    else
        QWidget::keyPressEvent(event);
}

} // namespace gyxel

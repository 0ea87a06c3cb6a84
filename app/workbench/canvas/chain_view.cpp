#include "app/workbench/canvas/chain_view.h"

#include "app/workbench/theme/theme.h"
#include "core/workspace/layout.h"

#include <QScrollBar>
#include <QWheelEvent>

#include <cmath>

namespace gyxel {
namespace {

/// Below this, names are hard to read, so the canvas scrolls to a new icon and does not shrink further.
constexpr double leastComfortableZoom = 0.52;
/// The canvas asks for no more height than this zoom needs, and leaves the rest to the picture.
constexpr double usualZoom = 0.85;

double zoomToFit(const QRectF& bounds, QSize view) {
    const QSizeF room = view - QSize(2 * ChainView::viewMargin, 2 * ChainView::viewMargin);
    return bounds.isEmpty() ? 1 : std::min(room.width() / bounds.width(), room.height() / bounds.height());
}

} // namespace

ChainView::ChainView(Document& document) : document_(document), scene_(new ChainScene(document, this)) {
    setScene(scene_);
    setFrameShape(NoFrame);
    setRenderHint(QPainter::Antialiasing);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setTransformationAnchor(NoAnchor);
    setViewportUpdateMode(BoundingRectViewportUpdate);
    setMinimumSize(240, 110);
    document.listen<RevealWanted>(this, [this](const RevealWanted& message) { reveal(message.icons); });
}

void ChainView::showFromCorner(double scale) {
    setTransform(QTransform::fromScale(scale, scale));
    // From the top left, so that the icons stay put as the chain grows.
    moveView(QPoint(viewMargin, viewMargin) - mapFromScene(scene_->contentBounds().topLeft()));
}

void ChainView::fitAll() {
    fitted_ = true;
    showFromCorner(std::clamp(zoomToFit(scene_->contentBounds(), viewport()->size()), 0.02, 1.0));
}

void ChainView::fitReadably() {
    fitted_ = true;
    emit wantedHeightChanged();
    reveal(document_.selection());
}

int ChainView::wantedHeight() const {
    constexpr double oneLine = ChainScene::laneWidth / 2.0 + layout::stepHeight + layout::gap + layout::dataHeight;
    const QRectF bounds = scene_->contentBounds();
    const double scale =
        std::clamp((width() - 2 * viewMargin) / std::max(bounds.width(), 1.0), leastComfortableZoom, usualZoom);
    return qCeil(std::max(bounds.height() * scale, oneLine * usualZoom)) + 2 * viewMargin;
}

double ChainView::readableWidth() const {
    return (width() - 2 * viewMargin) / leastComfortableZoom - 2 * ChainScene::laneWidth;
}

void ChainView::reveal(const std::vector<Id>& icons) {
    if (fitted_)
        showFromCorner(std::clamp(zoomToFit(scene_->contentBounds(), viewport()->size()), leastComfortableZoom, 1.0));
    std::vector<Id> withSteps = icons;
    for (const Id icon : icons)
        withSteps.push_back(document_.chain().producerOf(icon));
    const QRectF wanted = scene_->boundsOf(withSteps);
    const QRectF visible = mapToScene(viewport()->rect()).boundingRect();
    if (const QRectF withWires = wanted.adjusted(0, -ChainScene::laneWidth, 0, 0);
        !wanted.isEmpty() && !visible.contains(wanted))
        ensureVisible(withWires, viewMargin, viewMargin / 2);
}

void ChainView::zoomBy(double factor) {
    zoomAround(viewport()->rect().center(), factor);
}

void ChainView::zoomAround(QPoint anchor, double factor) {
    fitted_ = false;
    const QPointF held = mapToScene(anchor);
    const double wanted = std::clamp(transform().m11() * factor, 0.02, 3.0);
    setTransform(QTransform::fromScale(wanted, wanted));
    moveView(anchor - mapFromScene(held));
}

void ChainView::showBars() {
    bars_.follow(scene_->contentBounds());
}

void ChainView::scrollContentsBy(int dx, int dy) {
    QGraphicsView::scrollContentsBy(dx, dy);
    showBars();
}

void ChainView::panBy(QPoint offset) {
    fitted_ = false;
    moveView(offset);
}

void ChainView::moveView(QPoint offset) {
    horizontalScrollBar()->setValue(horizontalScrollBar()->value() - offset.x());
    verticalScrollBar()->setValue(verticalScrollBar()->value() - offset.y());
    showBars();
}

void ChainView::wheelEvent(QWheelEvent* event) {
    const bool fromTouchpad = event->phase() != Qt::NoScrollPhase || event->angleDelta().x() != 0;
    if (fromTouchpad && !(event->modifiers() & Qt::ControlModifier))
        panBy(event->pixelDelta().isNull() ? event->angleDelta() / 2 : event->pixelDelta());
    else
        zoomAround(event->position().toPoint(), std::pow(1.15, event->angleDelta().y() / 120.0));
}

void ChainView::drawBackground(QPainter* painter, const QRectF& area) {
    painter->fillRect(area.adjusted(-1, -1, 1, 1), colourOf(Tone::Canvas));
}

void ChainView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange && scene())
        scene_->refreshAll();
    QGraphicsView::changeEvent(event);
}

void ChainView::resizeEvent(QResizeEvent* event) {
    QGraphicsView::resizeEvent(event);
    reveal({document_.selection().empty() ? Id::None : document_.selection().back()});
    showBars();
}

} // namespace gyxel

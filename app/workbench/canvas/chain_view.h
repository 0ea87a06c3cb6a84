#pragma once

#include "app/workbench/canvas/chain_scene.h"
#include "app/workbench/canvas/overlay_bars.h"

#include <QGraphicsView>

namespace gyxel {

/// Zooms and scrolls the icons of a chain. Until the user does either, the zoom follows the size of the chain.
class ChainView : public QGraphicsView {
    Q_OBJECT

public:
    /// The room around the chain, in pixels of the screen.
    static constexpr int viewMargin = 12;

    explicit ChainView(Document& document);

    ChainScene& icons() const { return *scene_; }

    /// Shows the whole chain, at no more than its natural size.
    void fitAll();
    /// Shows the whole chain if it can then be read, and otherwise the part around the selection.
    void fitReadably();
    /// The height in which the whole chain could be read; at least that of one line of it.
    int wantedHeight() const;
    /// How wide a chain can be, in scene coordinates, and still be read whole.
    double readableWidth() const;
    void zoomBy(double factor);

signals:
    void wantedHeightChanged();

protected:
    void wheelEvent(QWheelEvent* event) override;
    void drawBackground(QPainter* painter, const QRectF& area) override;
    void changeEvent(QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;

    /// Whether the zoom still follows the size of the chain.
    bool isFitted() const { return fitted_; }
    /// Scrolls to these icons and the steps that give them.
    void reveal(const std::vector<Id>& icons);
    /// Scrolls for the user.
    void panBy(QPoint offset);
    void showBars();

    Document& document_;
    ChainScene* scene_;

private:
    void zoomAround(QPoint anchor, double factor);
    void showFromCorner(double scale);
    void moveView(QPoint offset);

    OverlayBars bars_{*this};
    bool fitted_ = true;
};

} // namespace gyxel

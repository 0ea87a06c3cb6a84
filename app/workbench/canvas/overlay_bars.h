#pragma once

#include <QRectF>

#include <array>

class QGraphicsView;
class QScrollBar;

namespace gyxel {

/// Slim scroll bars over an endless canvas, which show only while some icon is out of sight. The view's own bars would
/// span the whole scene, and change the view's size as they came and went.
class OverlayBars {
public:
    explicit OverlayBars(QGraphicsView& view);

    /// `content` is in scene coordinates.
    void follow(const QRectF& content);

private:
    QGraphicsView& view_;
    /// Horizontal, then vertical.
    std::array<QScrollBar*, 2> bars_{};
};

} // namespace gyxel

#pragma once

#include "app/workbench/canvas/chain_view.h"
#include "app/workbench/canvas/drags.h"

class QLabel;

namespace gyxel {

/// What mouse and keys do to the icons of the chain.
class Canvas : public ChainView {
    Q_OBJECT

public:
    explicit Canvas(Document& document);

    /// Folds the minor outputs of a step away, or lays them out.
    void toggleOutputs(Id step);
    /// Lets the user type a new name over the last selected icon.
    void renameSelected();
    /// Opens the selected data and runs the selected steps, as a double click does.
    void activateSelected();

signals:
    /// For the selection, or for the canvas if that is empty.
    void menuWanted(QPoint onScreen);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dragMoveEvent(QDragMoveEvent* event) override;
    void dragLeaveEvent(QDragLeaveEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void drawForeground(QPainter* painter, const QRectF& area) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void pickFor(Id step);
    void dragOut();
    void stepToward(QPointF direction, Qt::KeyboardModifiers modifiers);
    void describeSelection();

    QLabel* prompt_;
    std::unique_ptr<CanvasDrag> drag_;
    std::optional<QPoint> panning_;
    /// The step whose inputs are being clicked.
    Id picking_ = Id::None;
    /// The icon that the arrow keys have reached.
    Id cursor_ = Id::None;
    /// The selected data before the first click of a double click.
    std::vector<Id> selectedBefore_;
    std::size_t iconCount_ = 0;
};

} // namespace gyxel

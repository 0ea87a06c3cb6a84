#pragma once

#include "app/workbench/editor/image_view.h"
#include "app/workbench/editor/layer_feed.h"

#include <QTimer>

class QLabel;
class QStackedLayout;
class QToolButton;

namespace gyxel {

class CorrectionBox;
class PenBox;
class RegionBox;
class StackBox;
class TeachingBox;
class VolumeView;

/// The view of an image, a graph or regions, with its tools. It knows no other window: all that it learns comes over
/// the bus.
class ImageEditor : public QWidget {
    Q_OBJECT

public:
    /// One that is not `pinned` has a button that asks for a pinned copy.
    ImageEditor(Document& document, Id node, bool pinned = true);

    ImageView& view() const { return *view_; }
    LayerFeed& feed() { return feed_; }
    /// Null unless a volume shows in three slices.
    VolumeView* volumeView() const;
    /// The action that starts and ends teaching.
    QAction& teachAction() const;
    /// Shows the input in place of the result, or ends that.
    void showInputAlone(bool on);
    /// As PNG or SVG, by the extension. The three slices and the 3D view of a volume are saved as PNG only.
    void exportFigure(const std::filesystem::path& file);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void keyReleaseEvent(QKeyEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QAction* addCommand(const char* icon, const QString& title, const QList<QKeySequence>& keys,
                        const std::function<void()>& act);
    QWidget* makeToolBar(bool pinned);
    QLayout* makeStatusRow();
    void addViewCommands();
    void present(Layers layers);
    void showVolume();
    void showState();
    void showPixel();
    void announceView();
    void announcePick(QPoint pixel);
    void copyNumbers();

    Document& document_;
    ImageView* view_;
    LayerFeed feed_;
    PenBox* pens_;
    CorrectionBox* corrections_;
    TeachingBox* teaching_;
    RegionBox* regions_;
    StackBox* stack_;
    /// Holds the view, and the view of volumes once there has been one.
    QStackedLayout* views_;
    VolumeView* volume_ = nullptr;
    QToolButton* threeViews_;
    /// Whether the user has asked to see a volume one slice at a time.
    bool prefersOneSlice_ = false;
    QAction* linked_ = nullptr;
    QAction* lens_ = nullptr;
    /// A quick computation passes without a word.
    QTimer patience_;
    bool isWaiting_ = false;
    QLabel* pixel_;
    QLabel* zoom_;
};

} // namespace gyxel

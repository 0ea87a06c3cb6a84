#pragma once

#include "app/workbench/editor/correction_box.h"
#include "app/workbench/editor/layer_feed.h"
#include "app/workbench/editor/pen_box.h"
#include "app/workbench/editor/teaching_box.h"

class QLabel;
class QSlider;
class QToolBar;

namespace gyxel {

/// The window of an image, a graph or regions. It knows no other window: all that it learns comes over the bus.
class ImageEditor : public QWidget {
    Q_OBJECT

public:
    ImageEditor(Document& document, Id node);

    ImageView& view() const { return *view_; }
    LayerFeed& feed() { return feed_; }
    /// As PNG or SVG, by the extension.
    void exportFigure(const std::filesystem::path& file);

private:
    /// A slider with its caption, shown only where there is a choice.
    struct SliderRow {
        QWidget* row;
        QSlider* slider;
        QLabel* caption;
    };

    QToolBar* makeToolBar();
    void addDropDown(QToolBar& bar, const char* icon, const QString& title, const std::function<QWidget*()>& make);
    SliderRow makeSlider(const char* name, const QString& title, int LayerChoice::* field);
    void present(Layers layers);
    void showSliders();
    void showState();
    void showPixel();
    void announceView();
    void copyNumbers();

    Document& document_;
    Id node_;
    ImageView* view_;
    PenBox* pens_;
    LayerFeed feed_;
    CorrectionBox* corrections_ = nullptr;
    TeachingBox* teaching_ = nullptr;
    QAction* linked_ = nullptr;
    SliderRow pages_{};
    SliderRow levels_{};
    /// Of the graph in the overlay.
    std::vector<double> tolerances_;
    QLabel* pixel_;
    QLabel* zoom_;
};

} // namespace gyxel

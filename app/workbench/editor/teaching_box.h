#pragma once

#include "app/workbench/document/teaching.h"
#include "app/workbench/editor/tool_strip.h"

class QBoxLayout;
class QCheckBox;
class QMenu;
class QSpinBox;

namespace gyxel {

class Note;

/// The brushes that teach a classifier, and the strokes and the prediction over the image.
class TeachingBox : public ToolStrip {
    Q_OBJECT

public:
    TeachingBox(Document& document, ImageView& view, LayerFeed& feed, QAction& pointer);

    /// Enables the action only on a grey or colour image, and gives the view the newest strokes and prediction.
    void refresh();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    /// Class 0 is the eraser.
    void addBrush(int number);
    void addClassesUpTo(int number);
    QBoxLayout* makeOptions();
    void fillModelMenu(QMenu& menu);
    void switched() override;
    void extendStroke(QPoint pixel) override;
    void endStroke() override;
    void showHint(const Teaching& teaching);
    void countObjects();
    void saveModel();

    /// The brushes and their options: side by side where there is room.
    QBoxLayout* rows_;
    QBoxLayout* brushRow_;
    QToolButton* count_;
    QSpinBox* width_ = nullptr;
    QCheckBox* showsPrediction_ = nullptr;
    QCheckBox* showsUncertain_ = nullptr;
    Note* hint_;
    QPolygon stroke_;
};

} // namespace gyxel

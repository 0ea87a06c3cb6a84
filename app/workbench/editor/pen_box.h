#pragma once

#include "app/workbench/editor/image_view.h"
#include "app/workbench/editor/layer_feed.h"

#include <QWidget>

class QActionGroup;
class QCheckBox;
class QDoubleSpinBox;
class QLabel;
class QLineEdit;
class QSpinBox;

namespace gyxel {

/// The pens and the ruler of an editor: their actions, the strip of their options, and what their strokes do.
/// A stroke is an edit of the data node, so that it is undone, saved and recorded like any step.
class PenBox : public QWidget {
    Q_OBJECT

public:
    PenBox(Document& document, ImageView& view, const LayerFeed& feed);

    /// One for each tool: the pointer, the pens and the ruler.
    QList<QAction*> toolActions() const;
    /// Starts and ends drawing with the pens.
    QAction* action() const { return action_; }
    /// Enables the tools that suit the image.
    void refresh();

private:
    enum class Tool { Pointer, Pencil, Line, Rectangle, Ellipse, Fill, Eraser, Ruler };

    QWidget* makePenOptions();
    QWidget* makeRulerOptions();
    void pick(Tool tool);
    void extend(QPoint pixel);
    Edit strokeEdit() const;
    void measure();
    void calibrate();

    Document& document_;
    ImageView& view_;
    const LayerFeed& feed_;
    QAction* action_;
    Tool tool_ = Tool::Pointer;
    QActionGroup* tools_;
    QPolygon points_;
    /// The data node that the current stroke began on, and how many edits it had before.
    Id node_ = Id::None;
    std::size_t editsBefore_ = 0;
    QSpinBox* width_ = nullptr;
    QDoubleSpinBox* value_ = nullptr;
    QCheckBox* filled_ = nullptr;
    QLabel* measured_ = nullptr;
    QLineEdit* knownLength_ = nullptr;
    QWidget* penOptions_;
    QWidget* rulerOptions_;
};

} // namespace gyxel

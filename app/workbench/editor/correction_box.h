#pragma once

#include "app/workbench/editor/tool_strip.h"

class QLabel;

namespace gyxel {

/// The tools that delete, merge, cut and add objects.
/// Each correction is an `edit_labels` edit of the labels, so that it is undone, saved and recorded like any step.
class CorrectionBox : public ToolStrip {
    Q_OBJECT

public:
    CorrectionBox(Document& document, ImageView& view, LayerFeed& feed, QAction& pointer);

    /// Enables the action only where there are labels to correct, and has them show while it is on.
    void refresh();

private:
    enum class Tool { Delete, Merge, Cut, Add };

    Tool tool() const;
    /// The labels that lie over the image, or else those behind it.
    Id labels() const;
    void switched() override;
    /// Forgets the first object of a merge, and says what to do next.
    void reset();
    void extendStroke(QPoint pixel) override;
    void endStroke() override;

    QLabel* hint_;
    QPolygon stroke_;
    /// A point of the object that waits for another to be merged with, and its page.
    std::optional<std::pair<QPoint, int>> firstOfMerge_;
};

} // namespace gyxel

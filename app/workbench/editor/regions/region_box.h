#pragma once

#include "app/workbench/editor/regions/region_list.h"
#include "app/workbench/editor/tool_strip.h"

class QLabel;

namespace gyxel {

/// The tools that draw and change regions.
/// The document changes when a shape is finished, since a slow step may follow from it.
class RegionBox : public ToolStrip {
    Q_OBJECT

public:
    RegionBox(Document& document, ImageView& view, LayerFeed& feed, QAction& pointer);

    /// For the editor to put beside its view, which then owns it. It shows while the action is on.
    RegionList& list() const { return *list_; }
    void refresh();

private:
    enum class Tool { Rectangle, Ellipse, Polygon, Freehand, Line, Points, Select };

    /// A drag of the selected region, or of one of its handles.
    struct Drag {
        std::optional<int> handle;
        QPoint from;
        QPoint to;
    };

    Tool tool() const;
    void switched() override;
    /// Forgets the shape that is being drawn, and says what to do next.
    void reset();
    /// How far the pointer may miss, in pixels of the image.
    double tolerance() const;
    QPoint withinImage(QPoint pixel) const { return nearestPixel(view_.layers().size(), pixel); }
    void beginStroke(QPoint pixel) override;
    bool beginDrag(QPoint pixel);
    void extendStroke(QPoint pixel) override;
    void endStroke() override;
    void finishShape();
    void showSketch();

    QLabel* hint_;
    RegionList* list_;
    /// Of the shape that is being drawn.
    QPolygon pixels_;
    std::optional<Drag> drag_;
};

} // namespace gyxel

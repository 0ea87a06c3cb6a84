#pragma once

#include "app/workbench/canvas/data_item.h"
#include "app/workbench/canvas/step_item.h"

#include <QGraphicsScene>

namespace gyxel {

/// The icons and wires of a document, kept up to date through the bus.
class ChainScene : public QGraphicsScene {
public:
    ChainScene(Document& document, QObject* parent);

    /// What lies under a point.
    struct Hit {
        Id icon = Id::None;
        /// The input of a step; 0 for the port of a data node. Unset on the body.
        std::optional<std::size_t> port;
    };

    Hit hitAt(QPointF point) const;
    IconItem& item(Id icon) const { return *icons_.at(icon); }
    DataItem& dataItem(Id node) const { return static_cast<DataItem&>(item(node)); }
    StepItem& stepItem(Id step) const { return static_cast<StepItem&>(item(step)); }
    QRectF boundsOf(const std::vector<Id>& icons) const;
    /// Of all icons and wires, with room for the wires that further steps may bring.
    QRectF contentBounds() const;

    /// Highlights the icons for which `eligible` holds and fades the others; an empty function ends that.
    void markEligible(const std::function<std::optional<bool>(Id)>& eligible);
    /// Repaints everything, as after a change of theme.
    void refreshAll();

    /// The path of a wire from the port of a data node to an input.
    static QPainterPath wirePath(QPointF from, QPointF to);
    /// How far a wire may run above or beside the icons that it joins.
    static constexpr int laneWidth = 22;

protected:
    void helpEvent(QGraphicsSceneHelpEvent* event) override;

private:
    void syncIcons();
    void syncFolds();
    void syncWires();
    void syncSelection();
    void refreshStep(Id step);

    Document& document_;
    std::shared_ptr<const Workspace> shown_;
    std::map<Id, IconItem*> icons_;
    /// By step and data node; the number is the input, or -1 for the stem that leads to an output.
    std::map<std::tuple<Id, Id, int>, QGraphicsPathItem*> wires_;
};

} // namespace gyxel

#pragma once

#include "app/workbench/canvas/chain_scene.h"

namespace gyxel {

/// One press, move and release of the left button on the canvas. Points are in scene coordinates. Destroying the object
/// before `finish` abandons the drag.
class CanvasDrag {
public:
    virtual ~CanvasDrag() = default;

    /// The drag that a press at `point` begins: of a wire from a port, of the selection from an icon, or of a rubber
    /// band. A press on an icon also selects it, or with `extend` adds it to the selection or takes it out.
    static std::unique_ptr<CanvasDrag> begin(Document& document, ChainScene& scene, QPointF point, bool extend);

    virtual void move(QPointF point) = 0;
    virtual void finish(QPointF point) = 0;
    /// If it moves icons, puts them back and returns true, as for Esc or a drag to another program.
    virtual bool revert() { return false; }
};

} // namespace gyxel

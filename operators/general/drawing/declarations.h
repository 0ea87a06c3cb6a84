#pragma once

namespace gyxel {

class Registry;

/// The operators behind the editor's pens, so that a drawing replays like any other step.
void registerDrawingOperators(Registry& registry);

} // namespace gyxel

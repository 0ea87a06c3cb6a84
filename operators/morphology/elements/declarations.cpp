#include "core/operator/declare.h"
#include "operators/morphology/family.h"
#include "operators/morphology/patterns/pattern.h"

namespace gyxel::morphology {

void declareElements(Registry& registry) {
    registry.add({
        .id = "element",
        .title = "Structuring element",
        .help = "Makes a structuring element from cells drawn on a grid. Its origin is the middle cell. If a side is "
                "even, it is the cell after the middle.",
        .source = "Lingrand 2016",
        .aliases = {"Strel", "Footprint"},
        .parameters =
            {parameters::grid("cells", ".#./###/.#.", {"#", "."}).about("# belongs to the element; . does not.")},
        .outputs = {ports::mask("element")},
        .run = [](Call& call) { return results(Image::mask(parseCells(call.text("cells"), false))); },
    });
}

} // namespace gyxel::morphology

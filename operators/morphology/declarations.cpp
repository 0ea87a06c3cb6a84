#include "operators/morphology/declarations.h"

#include "core/operator/declare.h"
#include "operators/geodesy/label.h"
#include "operators/geodesy/same_kind.h"
#include "operators/morphology/erosion.h"

namespace gyxel {
namespace {

enum class ElementShape { Disc, Square, Diamond, Octagon, Line, Ball, Custom };

Element elementOf(Call& call) {
    if (call.has(1))
        return Element::fromMask(call.pixels(1));
    const double radius = call.real("radius");
    switch (call.choice<ElementShape>("element")) {
    case ElementShape::Disc:
        return Element::disc(radius);
    case ElementShape::Square:
        return Element::square(radius);
    case ElementShape::Diamond:
        return Element::diamond(radius);
    case ElementShape::Octagon:
        return Element::octagon(radius);
    case ElementShape::Line:
        return Element::line(radius, call.real("angle"));
    default:
        throw UsageError("this element needs a mask as the second input; connect one, or choose another element");
    }
}

void declareFilter(Registry& registry, Operator op, decltype(&erode) filter) {
    op.source = "Urbach and Wilkinson 2008; van Herk 1992";
    op.inputs = {ports::image("image"), ports::mask("custom").optional()};
    op.parameters = {
        parameters::choice("element", {"disc", "square", "diamond", "octagon", "line", "ball", "custom"})
            .about("The shape of the structuring element."),
        parameters::real("radius", 1).between(0, Element::maxRadius).slider(0, 50).about("Its reach, in pixels."),
        parameters::real("angle", 0).between(-360, 360).onlyWhen("element", {"line"}).about("In degrees."),
        parameters::metric().onlyWhen("element", {"ball"}), parameters::border("ignore")};
    op.run = [filter](Call& call) {
        const Element element = elementOf(call);
        return results(filterChannels(call.image(), [&](const cv::Mat& channel) {
            return filter(channel, element, call.border(), call.progress());
        }));
    };
    registry.add(std::move(op));
}

} // namespace

void registerMorphologyOperators(Registry& registry) {
    declareFilter(registry, {.id = "erode", .help = "Shrinks bright objects.", .outputs = {ports::image("eroded")}},
                  erode);
    declareFilter(registry, {.id = "dilate", .help = "Grows bright objects.", .outputs = {ports::image("dilated")}},
                  dilate);
    registry.add({
        .id = "area_threshold",
        .help = "Drops small objects and fills small holes. Background that touches the frame is no hole.",
        .source = "Thiel 1994, fig. 74",
        .aliases = {"Size Opening", "Remove Small Objects"},
        .inputs = {ports::mask("mask")},
        .parameters =
            {parameters::integer("min_object", 10)
                 .atLeast(0)
                 .slider(0, 500)
                 .about("Objects of fewer pixels are dropped."),
             parameters::integer("min_hole", 10).atLeast(0).slider(0, 500).about("Holes of fewer pixels are filled."),
             parameters::connectivity()},
        .outputs = {ports::mask("cleaned")},
        .run =
            [](Call& call) {
                return results(
                    Image::mask(areaThreshold(call.pixels(), call.integer("min_object"), call.integer("min_hole"),
                                              call.connectivity(), call.progress())));
            },
    });
}

} // namespace gyxel

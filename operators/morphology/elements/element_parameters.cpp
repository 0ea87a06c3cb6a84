#include "operators/morphology/elements/element_parameters.h"

#include "core/base/error.h"

namespace gyxel::morphology {
namespace {

enum class ElementShape { Disc, Square, Diamond, Octagon, Line, Ball, Custom };

const std::vector<std::string>& builtInShapes() {
    static const std::vector<std::string> names{"disc", "square", "diamond", "octagon", "line", "ball"};
    return names;
}

} // namespace

Parameter radiusParameter(double limit) {
    return parameters::real("radius", 1)
        .between(0, limit)
        .slider(0, 50)
        .about("How far the element reaches from its origin, in pixels. A square of radius 1 is 3×3.");
}

std::vector<Parameter> elementParameters(const Parameter& size, bool custom) {
    Parameter shape =
        parameters::choice("element", builtInShapes())
            .about("The structuring element. A disc is x² + y² ≤ r², and a ball is measured with the metric.");
    if (custom) {
        shape.choices.emplace_back("custom");
        shape.help += " A mask on the second input is a custom element, with its origin in the middle.";
    }
    return {shape, custom ? size.onlyWhen("element", builtInShapes()) : size,
            parameters::real("angle", 0)
                .between(-360, 360)
                .slider(0, 180)
                .implying("element", {"line"})
                .about("The direction of the line, in degrees anticlockwise."),
            parameters::metric().implying("element", {"ball"}), parameters::border("ignore")};
}

Element shapeOf(const Call& call, double radius) {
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
    case ElementShape::Ball:
        return Element::ball(call.metric(), radius);
    case ElementShape::Custom:
        break;
    }
    throw UsageError("element=custom needs a mask as the second input; give one, or choose another element");
}

Element elementOf(Call& call) {
    if (!call.has(1))
        return shapeOf(call, call.real("radius"));
    if (call.choice<ElementShape>("element") != ElementShape::Custom)
        call.note("The second input is used as the element.");
    return Element::fromMask(call.pixels(1));
}

} // namespace gyxel::morphology

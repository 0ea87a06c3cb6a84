#include "operators/morphology/elements/element_parameters.h"

#include "core/base/error.h"

namespace gyxel::morphology {
namespace {

using Shape = Element (*)(const Call& call, double radius);
constexpr Choice<Shape> shapes[]{
    {"disc", [](const Call&, double radius) { return Element::disc(radius); }},
    {"square", [](const Call&, double radius) { return Element::square(radius); }},
    {"diamond", [](const Call&, double radius) { return Element::diamond(radius); }},
    {"octagon", [](const Call&, double radius) { return Element::octagon(radius); }},
    {"line", [](const Call& call, double radius) { return Element::line(radius, call.real("angle")); }},
    {"ball", [](const Call& call, double radius) { return Element::ball(call.metric(), radius); }},
};

} // namespace

Parameter radiusParameter(double limit) {
    return parameters::real("radius", 1)
        .between(0, limit)
        .slider(0, 50)
        .about("How far the element reaches from its origin, in pixels. A square of radius 1 is 3×3.");
}

std::vector<Parameter> elementParameters(const Parameter& size, bool custom) {
    Parameter shape =
        parameters::choice("element", shapes)
            .about("The structuring element. A disc is x² + y² ≤ r², and a ball is measured with the metric.");
    const Parameter shownSize = custom ? size.onlyWhen("element", shape.choices) : size;
    if (custom) {
        shape.choices.emplace_back("custom");
        shape.help += " A mask on the second input is a custom element, with its origin in the middle.";
    }
    return {shape, shownSize,
            parameters::real("angle", 0)
                .between(-360, 360)
                .slider(0, 180)
                .implying("element", {"line"})
                .about("The direction of the line, in degrees anticlockwise."),
            parameters::metric().implying("element", {"ball"}), parameters::border("ignore")};
}

Element shapeOf(const Call& call, double radius) {
    if (call.text("element") == "custom")
        throw UsageError("element=custom needs a mask as the second input; give one, or choose another element");
    return call.choice("element", shapes)(call, radius);
}

Element elementOf(Call& call) {
    if (!call.has(1))
        return shapeOf(call, call.real("radius"));
    if (call.text("element") != "custom")
        call.note("The second input is used as the element.");
    return Element::fromMask(call.pixels(1));
}

} // namespace gyxel::morphology

#include "core/base/limits.h"
#include "core/operator/declare.h"
#include "operators/common/samples.h"
#include "operators/general/drawing/stroke.h"
#include "operators/general/family.h"

namespace gyxel::general {
namespace {

constexpr Choice<PenStroke::Shape> shapes[]{{"pencil", PenStroke::Shape::Pencil},
                                            {"line", PenStroke::Shape::Line},
                                            {"rectangle", PenStroke::Shape::Rectangle},
                                            {"ellipse", PenStroke::Shape::Ellipse},
                                            {"fill", PenStroke::Shape::Fill}};

std::vector<Value> runDraw(Call& call) {
    const Image& image = call.image();
    if (image.kind() == Kind::Distance)
        throw Error("you cannot draw on a distance map; draw on its mask");
    const int page = call.integer("page");
    if (page > image.pageCount())
        throw Error("the image has no page " + std::to_string(page) + "; choose one up to " +
                    std::to_string(image.pageCount()));
    const PenStroke stroke{call.choice("shape", shapes), parsePenPoints(call.text("points")), call.integer("width"),
                           call.boolean("filled")};
    std::vector<cv::Mat> pages = image.pages();
    pages[page - 1] = drawStroke(pages[page - 1], stroke, sampleFor(image, call.real("value")));
    return results(image.withPages(std::move(pages)));
}

} // namespace

void declareDrawing(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "new_image",
        .help = "Makes an empty image to draw on.",
        .aliases = {"New Image"},
        .parameters = {integer("width", 64).between(1, maxSide).about("In pixels."),
                       integer("height", 48).between(1, maxSide).about("In pixels."),
                       choice("kind", {"mask", "grey"}).about("A mask, or an 8-bit grey image.")},
        .outputs = {ports::image("drawing")},
        .run =
            [](Call& call) {
                const cv::Mat pixels = zeroPixels({call.integer("width"), call.integer("height")}, CV_8U);
                return results(call.text("kind") == "mask" ? Image::mask(pixels) : Image::grey(pixels));
            },
    });
    registry.add({
        .id = "draw",
        .help = "Draws one stroke on an image. Strokes made in the editor are recorded as this operator.",
        .aliases = {"Draw", "Fill", "Pencil Tool", "Flood Fill Tool"},
        .inputs = {ports::image("image")},
        .parameters = {choice("shape", shapes)
                           .about("A pencil passes through every point. A line, a rectangle and an ellipse run from "
                                  "the first point to the last. A fill starts at the last."),
                       text("points", "0 0").about("Pairs of x and y, separated by commas: 3 4, 10 12."),
                       real("value", 255).about("The value to draw with; 0 erases."),
                       integer("width", 1)
                           .between(1, 255)
                           .about("The thickness of the pen, in pixels.")
                           .onlyWhen("shape", {"pencil", "line", "rectangle", "ellipse"}),
                       boolean("filled", false).about("Fills the shape.").onlyWhen("shape", {"rectangle", "ellipse"}),
                       integer("page", 1).atLeast(1).about("The page of a stack to draw on.")},
        .outputs = {ports::image("drawing")},
        .pages = Pages::Whole,
        .run = runDraw,
    });
}

} // namespace gyxel::general

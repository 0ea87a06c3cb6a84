#include "core/operator/declare.h"
#include "operators/geodesy/extrema/extrema.h"
#include "operators/geodesy/family.h"

namespace gyxel::geodesy {
namespace {

void declareExtremaOf(Registry& registry, Peak peak) {
    const bool maxima = peak == Peak::Maximum;
    const std::string noun = maxima ? "maxima" : "minima";
    const std::string title = maxima ? "Maxima" : "Minima";
    const std::string beyond = maxima ? "higher" : "lower";
    registry.add({
        .id = "regional_" + noun,
        .help = "Marks the plateaus that have no " + beyond + " neighbour. A constant image is one such plateau.",
        .source = "Beucher 2013",
        .aliases = {"Regional Min & Max", "Local " + title},
        .inputs = {ports::grey("image")},
        .parameters = {parameters::connectivity()},
        .outputs = {ports::mask(noun)},
        .run =
            [peak](Call& call) {
                return results(Image::mask(regionalExtrema(call.pixels(), peak, call.connectivity(), call.progress())));
            },
    });
    registry.add({
        .id = "h_" + noun,
        .title = "H-" + noun,
        .help = "Marks the regional " + noun + " that stand out by at least h. Every path from one of them to a " +
                beyond + " pixel must " + (maxima ? "descend" : "climb") + " that much.",
        .source = "Beucher 2013; Grimaud 1992",
        .aliases = {"Extended Min & Max", "Find " + title, "Prominence"},
        .inputs = {ports::grey("image")},
        .parameters = {parameters::real("h", 10).atLeast(0).slider(0, 100).about(
                           "The least dynamic, in the image's values."),
                       parameters::connectivity()},
        .outputs = {ports::mask(noun)},
        .run =
            [peak](Call& call) {
                return results(Image::mask(
                    extremaOfDynamic(call.pixels(), peak, call.real("h"), call.connectivity(), call.progress())));
            },
    });
}

} // namespace

void declareExtrema(Registry& registry) {
    declareExtremaOf(registry, Peak::Maximum);
    declareExtremaOf(registry, Peak::Minimum);
    registry.add({
        .id = "dynamics",
        .help = "Gives each regional extremum its dynamic, and 0 to all other pixels. The dynamic of a maximum is the "
                "least that a path must descend to reach a higher pixel; the highest get the image's whole range.",
        .source = "Beucher 2013; Grimaud 1992",
        .aliases = {"Prominence", "Persistence"},
        .inputs = {ports::grey("image")},
        .parameters = {parameters::choice("extrema", {"maxima", "minima"}).about("Which extrema are measured."),
                       parameters::connectivity()},
        .outputs = {ports::grey("dynamics")},
        .run =
            [](Call& call) {
                return results(Image::grey(
                    dynamics(call.pixels(), call.choice<Peak>("extrema"), call.connectivity(), call.progress())));
            },
    });
    registry.add({
        .id = "impose_markers",
        .help = "Makes the markers the only regional extrema of an image. Unmarked hollows are filled, or unmarked "
                "peaks cut, and the markers get a value beyond all others.",
        .source = "Beucher and Meyer 1993",
        .aliases = {"Impose Min & Max", "Minima Imposition"},
        .inputs = {ports::grey("image"), ports::mask("markers")},
        .parameters = {parameters::choice("extrema", {"maxima", "minima"}, "minima").about("What the markers become."),
                       parameters::connectivity()},
        .outputs = {ports::grey("imposed")},
        .run =
            [](Call& call) {
                call.requireSameSize(0, 1);
                return results(Image::grey(imposeExtrema(call.pixels(0), call.pixels(1), call.choice<Peak>("extrema"),
                                                         call.connectivity(), call.progress())));
            },
    });
}

} // namespace gyxel::geodesy

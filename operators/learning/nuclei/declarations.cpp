#include "core/operator/declare.h"
#include "operators/common/region.h"
#include "operators/learning/family.h"
#include "operators/learning/nuclei/find_nuclei.h"

#include <opencv2/core.hpp>

namespace gyxel::learning {
namespace {

void warnOfDoubtfulNuclei(Call& call, const Nuclei& nuclei) {
    constexpr double leastReliableDiameter = 7;
    // Every validation picture lies above this, and most pictures of other things below.
    constexpr double leastConfidence = 0.75;
    if (nuclei.otherDiameter) {
        call.warn("Objects about " + toText(nuclei.diameter) +
                  " pixels wide were taken for the nuclei, but others about " + toText(*nuclei.otherDiameter) +
                  " wide look like nuclei too. Give the diameter that you mean.");
    } else if (nuclei.diameter < leastReliableDiameter) {
        call.warn("The nuclei are under 7 pixels wide, so many may be missed or joined. Use a higher magnification.");
    } else if (nuclei.confidence < leastConfidence) {
        call.warn("The network is unsure that these are nuclei. Check the outlines, and give the diameter if they "
                  "have the wrong size.");
    }
}

std::vector<Value> runFindNuclei(Call& call) {
    const auto given = call.isAuto("diameter") ? std::nullopt : std::optional(call.real("diameter"));
    const Nuclei nuclei = findNuclei(call.pixels(), regionMask(call, 1), given, call.progress());
    if (nuclei.missingPixels > 0)
        call.note("Pixels that hold no finite number were left out.");
    if (cv::countNonZero(nuclei.labels) == 0) {
        call.note("No nuclei were found. If there are some, give their diameter, or a region around them.");
    } else {
        if (!given)
            call.reading("diameter", nuclei.diameter);
        warnOfDoubtfulNuclei(call, nuclei);
    }
    return results(Image::labels(nuclei.labels));
}

} // namespace

void declareNuclei(Registry& registry) {
    registry.add({
        .id = "find_nuclei",
        .help = "Finds cell nuclei with a built-in neural network, and separates those that touch. It takes "
                "fluorescence, stained tissue and bright field, in grey or colour, and finds the size of the nuclei "
                "itself. The outlines are estimates: look at them before you trust a count.",
        .source = "Ronneberger, Fischer and Brox 2015; Naylor et al. 2018",
        .aliases = {"StarDist", "Cellpose", "Nucleus Segmentation"},
        .inputs = {ports::image("image"), ports::region("region").optional()},
        .parameters = {parameters::real("diameter", 20)
                           .between(leastDiameter, greatestDiameter)
                           .slider(8, 120)
                           .automatic()
                           .about("The width of a typical nucleus, in pixels.")},
        .outputs = {ports::labels("labels")},
        .run = runFindNuclei,
    });
}

} // namespace gyxel::learning

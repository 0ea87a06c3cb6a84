#include "core/base/text.h"
#include "core/operator/declare.h"
#include "core/operator/tile.h"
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

std::optional<double> givenDiameter(const Call& call) {
    return call.isAuto("diameter") ? recalled<double>(call, "diameter") : std::optional(call.real("diameter"));
}

NucleusPriors priorsOf(const Call& call) {
    return recalled<NucleusPriors>(call, "priors").value_or(NucleusPriors{});
}

void reportOn(Call& call, const Nuclei& nuclei) {
    keepFound(call, "diameter", nuclei.diameter);
    keepFound(call, "priors", NucleusPriors{nuclei.contrast, nuclei.sliceSpacing});
    if (nuclei.missingPixels > 0)
        call.note("Pixels that hold no finite number were left out.");
    if (cv::countNonZero(nuclei.labels) == 0) {
        call.note("No nuclei were found. If there are some, give their diameter, or a region around them.");
    } else {
        if (call.isAuto("diameter"))
            call.reading("diameter", nuclei.diameter);
        if (nuclei.sliceSpacing)
            call.note("The volume states no pixel depth. The nuclei were taken to be round, which puts the slices " +
                      formatNumber(*nuclei.sliceSpacing, 2) + " pixels apart.");
        warnOfDoubtfulNuclei(call, nuclei);
    }
}

std::vector<Value> runFindNuclei(Call& call) {
    const Nuclei nuclei =
        findNuclei(call.pixels(), regionMask(call, 1), givenDiameter(call), call.progress(), priorsOf(call));
    reportOn(call, nuclei);
    return results(Image::labels(nuclei.labels));
}

std::vector<Value> runFindNucleiInVolume(Call& call) {
    const Voxels voxels(call.image());
    const Nuclei nuclei = findNuclei(voxels, regionVoxels(call, 1), call.image().calibration(), givenDiameter(call),
                                     call.progress(), priorsOf(call));
    reportOn(call, nuclei);
    return results(Voxels::fromJoined(nuclei.labels, voxels.extent().depth).toImage(Kind::Labels));
}

} // namespace

void declareNuclei(Registry& registry) {
    registry.add({
        .id = "find_nuclei",
        .help = "Finds cell nuclei with a built-in neural network, and separates those that touch. It takes "
                "fluorescence, stained tissue and bright field, in grey or colour, flat or as a volume, and finds the "
                "size of the nuclei itself. The outlines are estimates: look at them before you trust a count.",
        .source = "Ronneberger, Fischer and Brox 2015; Naylor et al. 2018",
        .aliases = {"StarDist", "Cellpose", "Nucleus Segmentation"},
        .inputs = {ports::image("image"), ports::region("region").optional()},
        .parameters = {parameters::real("diameter", 20, parameters::inPixels)
                           .between(leastDiameter, greatestDiameter)
                           .slider(8, 120)
                           .automatic()
                           .about("The width of a typical nucleus, in pixels.")},
        .outputs = {ports::labels("labels")},
        .run = runFindNuclei,
        .runOnVolume = runFindNucleiInVolume,
        .tiling = tiles::reach(2).withContext(96).estimating(),
    });
}

} // namespace gyxel::learning

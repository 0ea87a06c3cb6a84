#include "core/operator/declare.h"
#include "operators/common/samples.h"
#include "operators/measure/family.h"
#include "operators/measure/split/neck_tables.h"

namespace gyxel::measure {
namespace {

constexpr Choice<const NeckWeights*> weightChoices[]{{"cells", &objectNeckWeights}, {"pores", &poreNeckWeights}};

std::vector<Value> runSplitOnVolume(Call& call) {
    const Calibration& calibration = call.image().calibration();
    if (call.has(1))
        call.requireSameSize(0, 1);
    const SplitSolids solids =
        splitSolids(Voxels(call.image()), voxelShape(calibration), call.real("sensitivity"),
                    call.text("weights") == "pores" ? solidPoreWeights : solidObjectWeights,
                    call.has(1) ? Voxels(mapPages(call.image(1), luminance)) : Voxels(), call.progress());
    return results(solids.labels.toImage(Kind::Labels), neckTable(solids.necks, calibration));
}

} // namespace

void declareSplit(Registry& registry) {
    registry.add({
        .id = "split",
        .title = "Split touching objects",
        .help = "Separates touching objects at their necks. The score of a neck depends on its width compared with the "
                "radii on both sides, on the notches at its ends, and on how much rounder the parts become. With an "
                "intensity image, a line of the background's shade along the neck raises it. Every "
                "object pixel keeps a label. The table lists each neck, with the reason why it was cut or not. In a "
                "volume the cuts follow the watershed of the distance map.",
        .source = "Thiel 1994, §8.4.1",
        .aliases = {"Watershed", "Distance Transform Watershed", "Adjustable Watershed", "Declump"},
        .inputs = {ports::mask("mask"), ports::image("intensity").optional()},
        .parameters = {sensitivityParameter(),
                       parameters::choice("weights", weightChoices)
                           .about("cells suits cells and particles, which meet at sharp notches. pores relies more on "
                                  "the width of a neck, as pore_network and release 1.0 do.")},
        .outputs = {ports::labels("labels"), ports::table("necks").rowsOf("labels")},
        .run =
            [](Call& call) {
                const Calibration& calibration = call.image().calibration();
                if (call.has(1))
                    call.requireSameSize(0, 1);
                const SplitObjects objects = splitObjects(
                    call.pixels(), calibration.pixelSize(), call.real("sensitivity"), call.progress(),
                    *call.choice("weights", weightChoices), call.has(1) ? luminance(call.pixels(1)) : cv::Mat());
                return results(Image::labels(objects.labels), neckTable(objects.necks, calibration));
            },
        .runOnVolume = runSplitOnVolume,
        .tiling = tiles::reach(2).numbering({"necks", {{"label_a", "labels"}, {"label_b", "labels"}}, "neck"}),
    });
}

} // namespace gyxel::measure

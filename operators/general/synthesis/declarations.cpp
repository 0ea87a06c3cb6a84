#include "core/operator/declare.h"
#include "operators/general/family.h"
#include "operators/general/synthesis/specimen.h"

namespace gyxel::general {
namespace {

struct PictureMakers {
    decltype(&synthesizeCells) flat;
    /// Null if there is no such volume.
    decltype(&synthesizeCellVolume) volume = nullptr;
};

constexpr Choice<PictureMakers> pictures[]{{"cells", {synthesizeCells, synthesizeCellVolume}},
                                           {"fibres", {synthesizeFibres, synthesizeFibreVolume}},
                                           {"foam", {synthesizeFoam, synthesizeFoamVolume}},
                                           {"silhouette", {synthesizeSilhouette}},
                                           {"mat", {synthesizeMat}}};

std::vector<Value> runSynthesize(Call& call) {
    const SpecimenRecipe recipe{{call.integer("width"), call.integer("height")},
                                call.integer("seed"),
                                call.isAuto("count") ? std::nullopt : std::optional(call.integer("count")),
                                call.real("scale"),
                                call.real("noise")};
    const PictureMakers makers = call.choice("picture", pictures);
    const int depth = call.integer("depth");
    if (depth > 1 && !makers.volume)
        throw UsageError("this picture is flat; set depth=1, or choose cells, fibres or foam");
    const Specimen specimen = depth > 1 ? makers.volume(recipe, depth, call.progress()) : makers.flat(recipe);
    if (recipe.count && specimen.truth.rowCount() < static_cast<std::size_t>(*recipe.count))
        call.warn("Only " + std::to_string(specimen.truth.rowCount()) +
                  " objects fit in the image. Decrease count or scale, or enlarge the image.");
    return results(specimen.image, specimen.truth, specimen.labels);
}

} // namespace

void declareSynthesis(Registry& registry) {
    using namespace parameters;
    const std::vector<std::string> micrographs{"cells", "fibres", "foam", "mat"};
    registry.add({
        .id = "synthesize",
        .help = "Makes a picture or a volume to practise and test on, with the true measures and labels of its "
                "objects. The same seed gives the same picture.",
        .aliases = {"Open Samples", "Test Image", "Phantom"},
        .parameters = {choice("picture", pictures)
                           .about("Bright nuclei, bright fibres, dark pores in a bright solid, the mask of a gecko, or "
                                  "a layered mat of fibres with bright rims."),
                       integer("width", 512, inPixels).between(1, 16384).slider(64, 2048).about("In pixels."),
                       integer("height", 512, inPixels).between(1, 16384).slider(64, 2048).about("In pixels."),
                       integer("seed", 1).atLeast(0).slider(1, 100).about("Each seed gives another picture."),
                       integer("count", 50)
                           .between(0, 1e6)
                           .slider(1, 200)
                           .automatic()
                           .onlyWhen("picture", micrographs)
                           .about("How many objects; auto gives a typical density."),
                       real("scale", 1).between(0.25, 16).slider(0.25, 4).about("Makes the objects larger or smaller."),
                       real("noise", 6, inGreyLevels)
                           .between(0, 100)
                           .slider(0, 30)
                           .onlyWhen("picture", micrographs)
                           .about("The standard deviation of the noise at middle grey, in grey levels."),
                       integer("depth", 1, inSlices)
                           .between(1, 16384)
                           .slider(1, 256)
                           .about("More than one slice makes a volume of cells, fibres or foam.")},
        .outputs = {ports::grey("image"), ports::table("truth").rowsOf("labels"), ports::labels("labels")},
        .pages = Pages::Whole,
        .run = runSynthesize,
    });
}

} // namespace gyxel::general

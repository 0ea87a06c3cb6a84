#include "core/operator/declare.h"
#include "operators/common/columns.h"
#include "operators/measure/diffusion/diffusion.h"
#include "operators/measure/family.h"

#include <cmath>

namespace gyxel::measure {
namespace {

struct DiffusionRow {
    std::string axis;
    double fraction = 0;
    double conductivity = 0;

    bool spans() const { return conductivity > 0; }
    double tortuosityFactor() const { return spans() ? fraction / conductivity : HUGE_VAL; }
    double formationFactor() const { return spans() ? 1 / conductivity : HUGE_VAL; }
};

std::vector<Value> runDiffusion(Call& call) {
    const std::string all = call.isOnVolume() ? "xyz" : "xy";
    const std::string axes = call.text("axis") == "all" ? all : call.text("axis");
    if (all.find(axes) == std::string::npos)
        throw UsageError("the axis z is for volumes; run as_volume first");
    const Voxels mask(call.image());
    const double fraction = static_cast<double>(nonZeroCount(mask)) / static_cast<double>(mask.extent().count());

    std::vector<DiffusionRow> rows;
    Diffusion solved;
    for (const char axis : axes) {
        const auto done = static_cast<double>(rows.size());
        const auto count = static_cast<double>(axes.size());
        Progress part(call.progress(), done / count, (done + 1) / count);
        solved = {};
        solved = solveDiffusion(mask, axis - 'x', voxelShape(call.image().calibration()), part);
        rows.push_back({std::string(1, axis), fraction, solved.conductivity});
        if (!rows.back().spans())
            call.warn("No path spans the image along " + rows.back().axis +
                      ", so nothing flows and the tortuosity factor is infinite. " +
                      "Check that the objects of the mask are the phase that conducts.");
    }
    return results(
        Table({columnOf("axis", rows, &DiffusionRow::axis), columnOf("fraction", rows, &DiffusionRow::fraction),
               columnOf("conductivity", rows, &DiffusionRow::conductivity),
               columnOf("tortuosity_factor", rows, &DiffusionRow::tortuosityFactor),
               columnOf("formation_factor", rows, &DiffusionRow::formationFactor),
               columnOf("spans", rows, &DiffusionRow::spans)}),
        solved.potential.toImage(Kind::Grey));
}

} // namespace

void declareDiffusion(Registry& registry) {
    registry.add({
        .id = "diffusion",
        .help = "Solves steady diffusion through the objects of a mask, on every pixel or voxel. It gives the relative "
                "conductivity, the tortuosity factor and the formation factor along each axis. The potential is that "
                "of the last axis; it falls from 1 to 0, and is 0 where nothing flows.",
        .source = "Cooper et al. 2016; Braess 1995",
        .aliases = {"TauFactor", "Tortuosity", "Formation factor", "Effective diffusivity"},
        .inputs = {ports::mask("mask")},
        .parameters =
            {parameters::choice("axis", {"all", "x", "y", "z"}).about("The direction of the flow; z is for volumes.")},
        .outputs = {ports::table("table"), ports::grey("potential")},
        .run = runDiffusion,
        .runOnVolume = runDiffusion,
    });
}

} // namespace gyxel::measure

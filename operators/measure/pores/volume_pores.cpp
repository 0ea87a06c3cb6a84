#include "operators/measure/pores/volume_pores.h"

#include "operators/common/columns.h"
#include "operators/common/region.h"
#include "operators/measure/diffusion/diffusion.h"
#include "operators/measure/pores/pore_graph.h"
#include "operators/measure/pores/throat_tables.h"
#include "operators/measure/solids/solid_measures.h"

#include <opencv2/imgproc.hpp>

namespace gyxel::measure {
namespace {

/// The objects of the first input inside the region, and the share of the region that they fill.
struct PhaseInRegion {
    explicit PhaseInRegion(const Call& call) : mask(call.image()), region(regionVoxels(call, 1)) {
        if (!region.empty()) {
            mask = mask.clone();
            for (int z = 0; z < mask.extent().depth; ++z)
                mask.slice(z) &= region.slice(z);
        }
        fraction = static_cast<double>(nonZeroCount(mask)) /
                   static_cast<double>(region.empty() ? mask.extent().count() : nonZeroCount(region));
    }

    Voxels mask;
    Voxels region;
    double fraction = 0;
};

Table solidPoreTable(const std::vector<SolidMeasures>& pores, const SplitSolids& split,
                     const Calibration& calibration) {
    const auto diameter = [&](double radius) { return 2 * radius * calibration.pixelWidth; };
    const std::string& unit = calibration.unit;
    return Table({
        columnOf("pore", pores, &SolidMeasures::label, "", ColumnRole::ObjectKey),
        columnOf("x", pores, &SolidMeasures::x, unit, ColumnRole::X),
        columnOf("y", pores, &SolidMeasures::y, unit, ColumnRole::Y),
        columnOf("z", pores, &SolidMeasures::z, unit, ColumnRole::Z),
        columnOf("volume", pores, &SolidMeasures::volume, unit + "³"),
        columnOf("surface_area", pores, &SolidMeasures::surfaceArea, unit + "²"),
        columnOf("equivalent_diameter", pores, &SolidMeasures::equivalentDiameter, unit),
        columnOf("inscribed_diameter", split.radii, diameter, unit),
        columnOf("sphericity", pores, &SolidMeasures::sphericity),
        throatCountColumn(split.necks, pores.size()),
        columnOf("touches_border", pores, &SolidMeasures::touchesBorder),
        unitColumn(calibration, pores.size()),
    });
}

Table solidThroatTable(const std::vector<SolidMeasures>& pores, const std::vector<SolidNeck>& throats,
                       const Calibration& calibration) {
    const cv::Point3d voxel = voxelShape(calibration) * calibration.pixelWidth;
    const auto length = [&](const SolidNeck& throat) {
        const auto from = [&](const SolidMeasures& pore) {
            return std::hypot(pore.x - throat.saddle.x * voxel.x, pore.y - throat.saddle.y * voxel.y,
                              pore.z - throat.saddle.z * voxel.z);
        };
        return from(pores[throat.labels[0] - 1]) + from(pores[throat.labels[1] - 1]);
    };
    return throatTableOf(throats, length, calibration);
}

Graph solidPoreGraph(const std::vector<SolidMeasures>& pores, const SplitSolids& split, cv::Point3d voxel) {
    std::vector<Vertex> centres(pores.size());
    std::ranges::transform(pores, split.radii, centres.begin(), [&](const SolidMeasures& pore, double radius) {
        return Vertex{.x = pore.x / voxel.x, .y = pore.y / voxel.y, .radius = radius, .z = pore.z / voxel.z};
    });
    std::vector<ThroatVertex> throats(split.necks.size());
    std::ranges::transform(split.necks, throats.begin(), [](const SolidNeck& neck) {
        return ThroatVertex{{.x = neck.saddle.x, .y = neck.saddle.y, .radius = neck.radius, .z = neck.saddle.z},
                            neck.labels};
    });
    return poreGraph(std::move(centres), throats, split.labels.extent().sliceSize());
}

struct VoxelBox {
    cv::Rect across;
    cv::Range slices;

    double count() const { return 1.0 * across.area() * slices.size(); }

    Voxels of(const Voxels& volume) const {
        std::vector<cv::Mat> parts(slices.size());
        for (int z = 0; z < slices.size(); ++z)
            parts[z] = volume.slice(slices.start + z)(across);
        return Voxels(std::move(parts));
    }

    /// Its middle, with the longest sides shortened until it has at most `most` voxels.
    VoxelBox middle(double most) const {
        const auto cut = [&](int side) {
            const cv::Size size(std::min(side, across.width), std::min(side, across.height));
            const int depth = std::min(side, slices.size());
            const int first = slices.start + (slices.size() - depth) / 2;
            return VoxelBox{{across.tl() + cv::Point((across.size() - size) / 2), size}, {first, first + depth}};
        };
        int side = std::max({across.width, across.height, slices.size()});
        while (cut(side).count() > most)
            --side;
        return cut(side);
    }
};

/// The whole volume if there is no region, or if it is empty.
VoxelBox boxAround(const Voxels& region, Extent extent) {
    VoxelBox box{{}, {0, 0}};
    for (int z = 0; z < std::ssize(region.slices()); ++z) {
        if (const cv::Rect here = cv::boundingRect(region.slice(z)); !here.empty())
            box = {box.across | here, {box.across.empty() ? z : box.slices.start, z + 1}};
    }
    return box.across.empty() ? VoxelBox{{{}, extent.sliceSize()}, {0, extent.depth}} : box;
}

} // namespace

Table porosityTable(double porosity, std::int64_t pores, std::int64_t throats) {
    const double coordination = pores == 0 ? 0 : 2 * static_cast<double>(throats) / static_cast<double>(pores);
    return Table({{"porosity", Column::Reals{porosity}},
                  {"pores", Column::Integers{pores}},
                  {"throats", Column::Integers{throats}},
                  {"throats_per_pore", Column::Reals{coordination}}});
}

std::vector<Value> runPoreNetworkOnVolume(Call& call) {
    const Calibration& calibration = call.image().calibration();
    const PhaseInRegion space(call);
    Progress splitting(call.progress(), 0, 0.6);
    SplitSolids split =
        splitSolids(space.mask, voxelShape(calibration), call.real("sensitivity"), solidPoreWeights, {}, splitting);
    std::erase_if(split.necks, [](const SolidNeck& neck) { return !neck.cut; });
    Progress measuring(call.progress(), 0.6, 1);
    const cv::Point3d voxel = voxelShape(calibration) * calibration.pixelWidth;
    const std::vector<SolidMeasures> pores = measureSolids(split.labels, {}, voxel, measuring);
    return results(solidPoreTable(pores, split, calibration), solidThroatTable(pores, split.necks, calibration),
                   porosityTable(space.fraction, std::ssize(pores), std::ssize(split.necks)),
                   split.labels.toImage(Kind::Labels), solidPoreGraph(pores, split, voxel));
}

std::vector<Value> runConductivityOnVolume(Call& call) {
    const PhaseInRegion solid(call);
    constexpr double mostSolved = 128 * 128 * 128;
    const VoxelBox whole = boxAround(solid.region, solid.mask.extent());
    const VoxelBox box = whole.middle(mostSolved);
    const bool isBox =
        solid.region.empty() || static_cast<double>(nonZeroCount(box.of(solid.region))) >= 0.97 * box.count();
    if (!isBox)
        call.note(
            "The region is not a box, so it has no conductivity. Give a rectangle inside the specimen to get one.");
    else if (box.count() < whole.count())
        call.note("The conductivity is that of the central " + std::to_string(box.across.width) + " × " +
                  std::to_string(box.across.height) + " × " + std::to_string(box.slices.size()) +
                  " voxels. diffusion solves the whole volume.");
    if (call.boolean("close_necks"))
        call.note("A volume shows all its walls, so none were added.");

    const Voxels part = box.of(solid.mask);
    const double fraction = static_cast<double>(nonZeroCount(part)) / box.count();
    std::vector<Column> columns(11);
    columns.front() = {"solid_fraction", Column::Reals{solid.fraction}};
    for (int axis = 0; axis < 3; ++axis) {
        Progress solving(call.progress(), axis / 3.0, (axis + 1) / 3.0);
        const double found =
            isBox ? solveDiffusion(part, axis, voxelShape(call.image().calibration()), solving).conductivity : NAN;
        if (found == 0)
            call.note("Along an axis where the solid does not span the volume, the conductivity is 0 and the "
                      "tortuosity factor is empty.");
        const char name = "xyz"[axis];
        columns[1 + axis] = {std::string("conductivity_") + name, Column::Reals{found}};
        columns[4 + axis] = {std::string("tortuosity_factor_") + name,
                             Column::Reals{found > 0 ? fraction / found : NAN}};
        columns[7 + axis] = {std::string("spans_") + name, Column::Reals{!isBox ? NAN : found > 0 ? 1.0 : 0.0}};
    }
    columns.back() = {"solved_fraction", Column::Reals{isBox ? box.count() / whole.count() : 0}};
    return results(Table(std::move(columns)), Graph{.size = call.image().size()});
}

} // namespace gyxel::measure

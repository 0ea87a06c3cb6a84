#include "core/operator/declare.h"
#include "operators/common/columns.h"
#include "operators/common/region.h"
#include "operators/common/tile_masks.h"
#include "operators/distance/volume_maps/volume_checks.h"
#include "operators/measure/family.h"
#include "operators/measure/objects/object_measures.h"
#include "operators/measure/pores/conductivity.h"
#include "operators/measure/pores/local_thickness.h"
#include "operators/measure/pores/pore_graph.h"
#include "operators/measure/pores/throat_tables.h"
#include "operators/measure/pores/volume_pores.h"
#include "operators/measure/pores/volume_thickness.h"
#include "operators/measure/shapes/moments.h"
#include "operators/measure/split/neck_tables.h"

#include <opencv2/imgproc.hpp>

namespace gyxel::measure {
namespace {

/// Of `region`, or of the whole mask if that is empty.
double areaFraction(const cv::Mat& mask, const cv::Mat& region = {}) {
    return cv::countNonZero(mask) / (region.empty() ? static_cast<double>(mask.total()) : cv::countNonZero(region));
}

cv::Mat insideOf(const cv::Mat& mask, const cv::Mat& region) {
    return region.empty() ? mask : mask & region;
}

Table poreTable(const std::vector<ObjectMeasures>& pores, const std::vector<Neck>& throats,
                const Calibration& calibration) {
    const auto inscribedDiameter = [](const ObjectMeasures& pore) { return 2 * pore.inscribedRadius; };
    return Table({
        columnOf("pore", pores, &ObjectMeasures::label, "", ColumnRole::ObjectKey),
        columnOf("x", pores, &ObjectMeasures::x, calibration.unit, ColumnRole::X),
        columnOf("y", pores, &ObjectMeasures::y, calibration.unit, ColumnRole::Y),
        columnOf("area", pores, &ObjectMeasures::area, calibration.unit + "²"),
        columnOf("equivalent_diameter", pores, &ObjectMeasures::equivalentDiameter, calibration.unit),
        columnOf("inscribed_diameter", pores, inscribedDiameter, calibration.unit),
        columnOf("circularity", pores, &ObjectMeasures::circularity),
        throatCountColumn(throats, pores.size()),
        columnOf("touches_border", pores, &ObjectMeasures::touchesBorder),
        unitColumn(calibration, pores.size()),
    });
}

Table throatTable(const std::vector<ObjectMeasures>& pores, const std::vector<Neck>& throats,
                  const Calibration& calibration) {
    const auto length = [&](const Neck& throat) {
        const cv::Point2d middle = calibrated((throat.from + throat.to) / 2, calibration.pixelSize());
        const auto from = [&](int pore) {
            return std::hypot(pores[pore - 1].x - middle.x, pores[pore - 1].y - middle.y);
        };
        return from(throat.labels[0]) + from(throat.labels[1]);
    };
    return throatTableOf(throats, length, calibration);
}

Graph flatPoreGraph(const std::vector<ObjectMeasures>& pores, const std::vector<Neck>& necks, const Image& mask) {
    const cv::Size2d pixel = mask.calibration().pixelSize();
    std::vector<Vertex> centres(pores.size());
    std::ranges::transform(pores, centres.begin(), [&](const ObjectMeasures& pore) {
        return Vertex{pore.x / pixel.width, pore.y / pixel.height, pore.inscribedRadius / pixel.width};
    });
    std::vector<ThroatVertex> throats(necks.size());
    std::ranges::transform(necks, throats.begin(), [&](const Neck& neck) {
        const cv::Point2d middle = (neck.from + neck.to) / 2;
        return ThroatVertex{{middle.x, middle.y, cv::norm(calibrated(neck.to - middle, pixel)) / pixel.width},
                            neck.labels};
    });
    return poreGraph(std::move(centres), throats, mask.size());
}

std::vector<Value> runPoreNetwork(Call& call) {
    const Calibration& calibration = call.image().calibration();
    Progress splitting(call.progress(), 0, 0.6);
    const cv::Mat region = regionMask(call, 1);
    const cv::Mat mask = insideOf(call.pixels(), region);
    SplitObjects split =
        splitObjects(mask, calibration.pixelSize(), call.real("sensitivity"), splitting, poreNeckWeights);
    std::vector<Neck>& throats = split.necks;
    std::erase_if(throats, [](const Neck& neck) { return !neck.cut; });
    Progress measuring(call.progress(), 0.6, 1);
    const auto pores = measureObjects(split.labels, {}, calibration.pixelSize(), measuring);
    return results(poreTable(pores, throats, calibration), throatTable(pores, throats, calibration),
                   porosityTable(areaFraction(mask, region), std::ssize(pores), std::ssize(throats)),
                   Image::labels(split.labels), flatPoreGraph(pores, throats, call.image()));
}

std::vector<Table> porosityOfCore(Call& call, const std::vector<Value>& network) {
    const cv::Mat looked = coreWithin(call, joinedRegion(call, 1));
    const auto ownersIn = [&](std::size_t output, const char* column) {
        return Table({{"owner", as<Table>(network[output])->column(column).cells, ColumnRole::ObjectKey}});
    };
    return {Table({{"looked", Column::Integers{cv::countNonZero(looked)}},
                   {"pores", Column::Integers{cv::countNonZero(looked & Voxels(call.image()).joined())}}}),
            ownersIn(0, "pore"), ownersIn(1, "pore_a")};
}

std::vector<Table> porosityOfTiles(Call& /*call*/, const std::vector<Table>& parts) {
    return {porosityTable(totalOf(parts[0].column("pores")) / totalOf(parts[0].column("looked")),
                          static_cast<std::int64_t>(parts[1].rowCount()),
                          static_cast<std::int64_t>(parts[2].rowCount()))};
}

std::vector<Value> runConductivity(Call& call) {
    const cv::Mat region = regionMask(call, 1);
    cv::Mat solid = insideOf(call.pixels(), region);
    const double solidFraction = areaFraction(solid, region);
    // The electrodes are two opposite sides of the region, so it must be a rectangle, or nearly.
    const cv::Rect box = region.empty() ? cv::Rect({}, solid.size()) : cv::boundingRect(region);
    const bool isRectangle = region.empty() || (!box.empty() && cv::countNonZero(region) >= 0.97 * box.area());
    if (!box.empty() && box.size() != solid.size())
        solid = solid(box).clone();
    Progress closing(call.progress(), 0, 0.2);
    if (call.boolean("close_necks"))
        solid = withNecksClosed(solid, call.real("sensitivity"), call.integer("wall"), closing);
    Progress solving(call.progress(), 0.2, 1);
    SolidConduction found = conductionOf(solid, call.image().calibration().pixelSize(), solving);
    found.skeleton.size = call.image().size();
    for (Vertex& vertex : found.skeleton.vertices) {
        vertex.x += box.x;
        vertex.y += box.y;
    }
    if (!isRectangle) {
        call.note("The region is not a rectangle, so it has no conductivity. Give a rectangle inside the specimen to "
                  "get one.");
        for (auto* along : {&found.alongX, &found.alongY})
            along->conductivity = along->tortuosity = NAN;
    }

    // Nothing conducts better than straight bars (Wiener 1912), but the model of a bulky solid can exceed this bound.
    const double bound = areaFraction(solid);
    if (std::max(found.alongX.conductivity, found.alongY.conductivity) > 1.02 * bound)
        call.warn("The solid is too bulky for a network of resistors, so its conductivity was capped at its area "
                  "fraction. Treat the value as an upper bound, and check that the mask marks the conductor.");
    if (found.alongX.conductivity == 0 || found.alongY.conductivity == 0)
        call.note("Along an axis where the solid does not span the image, the conductivity is 0 and the tortuosity "
                  "is empty.");
    const auto real = [](const char* name, double value) { return Column{name, Column::Reals{value}}; };
    // With a region the cell may be empty, and all pages must give the same type of column.
    const auto spans = [&](const char* name, Conduction along) {
        const int flag = along.conductivity > 0 ? 1 : 0;
        return call.has(1) ? real(name, isRectangle ? static_cast<double>(flag) : NAN)
                           : Column{name, Column::Integers{flag}};
    };
    const Table table({real("solid_fraction", solidFraction),
                       real("conductivity_x", std::min(found.alongX.conductivity, bound)),
                       real("conductivity_y", std::min(found.alongY.conductivity, bound)),
                       real("tortuosity_x", found.alongX.tortuosity), real("tortuosity_y", found.alongY.tortuosity),
                       spans("spans_x", found.alongX), spans("spans_y", found.alongY)});
    return results(table, std::move(found.skeleton));
}

} // namespace

void declarePores(Registry& registry) {
    registry.add({
        .id = "local_thickness",
        .help =
            "Gives each object pixel the diameter of the largest inscribed disc that covers it, in calibrated units. "
            "The result is exact. A disc reaches the centre of the nearest background pixel, so a bar of odd width "
            "measures one pixel more. The histogram of the result within the mask is the size distribution by area. "
            "In a volume the discs are balls.",
        .source = "Hildebrand and Rüegsegger 1997; Thiel 1994, ch. 5",
        .aliases = {"Local Thickness", "Thickness", "Opening function", "Pore size distribution"},
        .inputs = {ports::mask("mask")},
        .parameters = {parameters::border("background")},
        .outputs = {ports::grey("thickness")},
        .run =
            [](Call& call) {
                const cv::Size2d pixel = call.image().calibration().pixelSize();
                return results(Image::grey(localThickness(call.pixels(), call.border(), pixel, call.progress())));
            },
        .runOnVolume =
            [](Call& call) {
                const cv::Point3d voxel = distance::voxelSizeOf(call.image());
                return results(
                    localThickness(Voxels(call.image()), call.border(), voxel, call.progress()).toImage(Kind::Grey));
            },
        .tiling = tiles::asFarAsResult(),
    });
    registry.add({
        .id = "pore_network",
        .help = "Divides the pore space into pores and the throats between them, and gives the porosity. The objects "
                "of the mask are the pore space. They are separated in the same way as by split. The network has a "
                "branch for each throat.",
        .source = "Thiel 1994, §8.4.2",
        .aliases = {"Porosity", "Pore analysis", "SNOW"},
        .inputs = {ports::mask("mask"), ports::region("region").optional()},
        .parameters = {sensitivityParameter()},
        .outputs = {ports::table("pores").rowsOf("labels"), ports::table("throats"), ports::table("porosity"),
                    ports::labels("labels"), ports::graph("network")},
        .run = runPoreNetwork,
        .runOnVolume = runPoreNetworkOnVolume,
        .tiling = tiles::reach(2)
                      .numbering({"throats", {{"pore_a", "labels"}, {"pore_b", "labels"}}, "throat"})
                      .gathered({porosityOfCore, porosityOfTiles}),
    });
    registry.add({
        .id = "conductivity",
        .help = "Estimates the relative conductivity and the tortuosity of a solid along x and y, by treating its "
                "skeleton as a network of resistors. The objects of the mask conduct, and the background insulates. If "
                "the solid does not span the image, the conductivity is 0 and the tortuosity is empty. The model suits "
                "walls and struts, and is rough for a bulky solid. A volume is solved as by diffusion, on at most 128³ "
                "voxels in its middle.",
        .source = "Thiel 1994, §8.4.2",
        .aliases = {"Tortuosity", "Formation factor", "Resistor network"},
        .inputs = {ports::mask("mask"), ports::region("region").optional()},
        .parameters = {parameters::boolean("close_necks", false)
                           .about("Adds a wall across each neck between pores, to model walls outside the section."),
                       sensitivityParameter().onlyWhen("close_necks", {"true"}),
                       parameters::integer("wall", 1, parameters::inPixels)
                           .between(1, 100)
                           .slider(1, 10)
                           .about("The thickness of the added walls, in pixels.")
                           .onlyWhen("close_necks", {"true"})},
        .outputs = {ports::table("conductivity"), ports::graph("network")},
        .run = runConductivity,
        .runOnVolume = runConductivityOnVolume,
    });
}

} // namespace gyxel::measure

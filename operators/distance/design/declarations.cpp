#include "core/operator/declare.h"
#include "operators/distance/design/chamfer_error.h"
#include "operators/distance/design/chamfer_search.h"
#include "operators/distance/family.h"

namespace gyxel::distance {
namespace {

constexpr Choice<int> sides[]{{"3", 3}, {"5", 5}, {"7", 7}, {"9", 9}, {"11", 11}, {"13", 13}};
constexpr Choice<Criterion> criteria[]{
    {"scale_a", Criterion::ScaleA}, {"best_scale", Criterion::BestScale}, {"integer_scale", Criterion::IntegerScale}};
constexpr Choice<Rounding> roundings[]{
    {"both", Rounding::Both}, {"rounded", Rounding::Rounded}, {"truncated", Rounding::Truncated}};
constexpr Choice<bool> isLightened[]{{"full", false}, {"lightened", true}};
constexpr Choice<int> maskDimensions[]{{"2", 2}, {"3", 3}};

Parameter aspectParameter() {
    return parameters::real("aspect", 1).between(0.05, 20).slider(0.25, 4);
}

void requireCubicVoxels(double aspect) {
    if (aspect != 1)
        throw Error("3D masks are for cubic voxels; leave aspect out, or use euclidean_distance on oblong voxels");
}

std::vector<Value> runChamferReport(Call& call) {
    const Metric metric = Metric::parse(call.text("metric"));
    const double aspect = call.isAuto("aspect") ? aspectOf(metric) : call.real("aspect");
    if (metric.family() == Metric::Family::Chamfer3d)
        requireCubicVoxels(aspect);
    return results(errorReport(metric, aspect));
}

std::vector<Value> runChamferSearch(Call& call) {
    const int dimensions = call.choice("dimensions", maskDimensions);
    if (dimensions == 3) {
        requireCubicVoxels(call.real("aspect"));
        if (call.choice("size", sides) > 5)
            throw Error("a 3D mask has a side of 3 or 5; give a smaller size");
    }
    const Table ranked = searchMasks({.size = call.choice("size", sides),
                                      .criterion = call.choice("criterion", criteria),
                                      .rounding = call.choice("weights", roundings),
                                      .lightened = call.choice("points", isLightened),
                                      .aspect = call.real("aspect"),
                                      .largestA = call.integer("max_a"),
                                      .count = call.integer("count"),
                                      .dimensions = dimensions},
                                     call.progress());
    if (ranked.rowCount() == 0)
        call.warn("No mask of this size is a distance when a is this small. Raise max_a.");
    return results(ranked);
}

} // namespace

void declareDesign(Registry& registry) {
    registry.add({
        .id = "chamfer_report",
        .help = "Tells whether a chamfer mask is a distance and a norm, and how far it is from the Euclidean distance. "
                "Errors are in percent: the lowest and highest at scale a, and the worst at the best scale.",
        .source = "Thiel 1994, §3.4, §3.5.1 and §4.3",
        .parameters = {parameters::metric(),
                       aspectParameter().automatic().about(
                           "The pixel height divided by its width; auto takes it from the mask.")},
        .outputs = {ports::table("report")},
        .run = runChamferReport,
    });
    registry.add({
        .id = "chamfer_search",
        .help = "Ranks chamfer masks by their worst error against the Euclidean distance. "
                "It tries every weight a, and keeps the masks that are distances.",
        .source = "Thiel 1994, §4.4",
        .parameters =
            {parameters::choice("size", sides, "5").about("The side of the mask."),
             parameters::choice("criterion", criteria)
                 .about("The divisor of raw values: a, the best real number, or that number rounded."),
             parameters::choice("weights", roundings)
                 .about("How a times the true length is turned into an integer weight."),
             parameters::choice("points", isLightened)
                 .about("A lightened mask leaves out the points that do not reduce the error."),
             aspectParameter().about("The pixel height divided by its width."),
             parameters::integer("max_a", 255)
                 .between(1, 8000)
                 .slider(1, 255)
                 .about("The largest weight a to try. Small weights keep maps in 16 bits."),
             parameters::integer("count", 20).between(1, 1000).slider(1, 100).about("How many masks to list."),
             parameters::choice("dimensions", maskDimensions).about("3 lists the norms for volumes, of size 3 or 5.")},
        .outputs = {ports::table("masks")},
        .run = runChamferSearch,
    });
}

} // namespace gyxel::distance

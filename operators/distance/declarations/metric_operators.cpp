#include "operators/distance/axis/look_up_tables.h"
#include "operators/distance/declarations/families.h"
#include "operators/distance/design/chamfer_error.h"
#include "operators/distance/design/chamfer_search.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/distance/metrics/ball.h"
#include "operators/distance/metrics/conditions.h"

#include <cmath>

namespace gyxel {
namespace {

constexpr int largestBallRadius = 4096;

Parameter rawValueParameter() {
    return parameters::integer("value", 1)
        .atLeast(1)
        .slider(1, 1000)
        .automatic()
        .about("The size as a raw value of the metric, in place of the radius: the ball holds the distances below it.");
}

Parameter aspectParameter() {
    return parameters::real("aspect", 1).between(0.05, 20).slider(0.25, 4);
}

std::vector<Value> runBall(Call& call) {
    const Metric metric = call.metric();
    const std::int64_t value = call.isAuto("value") ? ballValue(metric, call.real("radius")) : call.integer("value");
    if (const cv::Point reach = ballReach(metric, value); std::max(reach.x, reach.y) > largestBallRadius)
        throw Error("the ball would reach beyond " + std::to_string(largestBallRadius) + " pixels; give a smaller one");
    const cv::Mat ball = ballMask(metric, value);
    if (call.text("distances") == "to_background")
        return results(Image::distance(distanceMap(ball, metric, Border::Background, call.progress()), {metric}));

    cv::Mat1b aroundCentre(ball.size(), 255);
    aroundCentre(ball.rows / 2, ball.cols / 2) = 0;
    const cv::Mat everywhere = distanceMap(aroundCentre, metric, Border::Ignore, call.progress());
    cv::Mat distances = zeroPixels(ball.size(), everywhere.type());
    everywhere.copyTo(distances, ball);
    return results(Image::distance(distances, {metric, Border::Ignore}));
}

std::vector<Value> runMedialAxisTable(Call& call) {
    const Metric metric = call.metric();
    const std::int64_t highest =
        call.isAuto("value") ? ballValue(metric, call.real("radius")) - 1 : call.integer("value");
    auto [tables, vectors] = lookUpTables(metric, highest, call.choice<Entries>("entries"), call.progress());
    return results(std::move(tables), std::move(vectors));
}

std::vector<Value> runChamferReport(Call& call) {
    const Metric metric = call.metric();
    const double aspect = call.isAuto("aspect") ? aspectOf(metric) : call.real("aspect");
    const bool isDistance = distanceProblem(metric).empty();
    const std::string problem = normProblem(metric);
    const ScaleRange range = metric.family() == Metric::Family::Squared
                                 ? ScaleRange{std::min(1.0, 1 / aspect), std::max(1.0, 1 / aspect)}
                                 : scaleRange(limitCones(metric), aspect);
    const double a = std::max(metric.weight(1, 0), 1);
    const auto figure = [&](double value) { return Column::Reals{isDistance ? value : std::nan("")}; };
    return results(Table({{"metric", Column::Texts{metric.text()}},
                          {"is_distance", Column::Integers{isDistance ? 1 : 0}},
                          {"is_norm", Column::Integers{problem.empty() ? 1 : 0}},
                          {"error_min", figure(100 * range.lowestError(a))},
                          {"error_max", figure(100 * range.highestError(a))},
                          {"best_scale", figure(range.bestScale())},
                          {"best_error", figure(100 * range.worstError(range.bestScale()))},
                          {"problem", Column::Texts{problem}}}));
}

std::vector<Value> runChamferSearch(Call& call) {
    const Table ranked = searchMasks({.size = 3 + 2 * call.choice<int>("size"),
                                      .criterion = call.choice<Criterion>("criterion"),
                                      .rounding = call.choice<Rounding>("weights"),
                                      .lightened = call.text("points") == "lightened",
                                      .aspect = call.real("aspect"),
                                      .largestA = call.integer("max_a"),
                                      .count = call.integer("count")},
                                     call.progress());
    if (ranked.rowCount() == 0)
        call.notice("No mask of this size is a distance with so small an a; raise max_a.");
    return results(ranked);
}

} // namespace

void declareMetricStudies(Registry& registry) {
    registry.add({
        .id = "ball",
        .help = "Draws the ball of a metric, with its distances. It holds the pixels up to the radius from its centre.",
        .source = "Thiel 1994, §2.6 and §3.3",
        .parameters = {parameters::metric(),
                       parameters::real("radius", 20)
                           .between(0, largestBallRadius)
                           .slider(1, 100)
                           .onlyWhen("value", {"auto"})
                           .about("In pixels."),
                       rawValueParameter(),
                       parameters::choice("distances", {"to_background", "to_centre"})
                           .about("The ball's own distance map, or the distance of each of its pixels to its centre.")},
        .outputs = {ports::distance("ball")},
        .run = runBall,
    });
    registry.add({
        .id = "medial_axis_table",
        .help = "Lists the look-up tables and test vectors of the medial axis. A pixel is off the axis if the pixel at "
                "some vector from it holds at least the table's entry for its value.",
        .source = "Thiel 1994, §5.4; Remy and Thiel 2002 and 2005",
        .aliases = {"Medial Axis LUT"},
        .parameters = {parameters::metric(),
                       parameters::real("radius", 40)
                           .between(1, 1000)
                           .slider(1, 100)
                           .onlyWhen("value", {"auto"})
                           .about("The largest ball that the tables serve for, in pixels."),
                       rawValueParameter().about("The last value to list, in raw weights, in place of the radius."),
                       parameters::choice("entries", {"least", "possible"})
                           .about(
                               "Of the values that stand for one ball: the lowest, or the one that occurs in maps.")},
        .outputs = {ports::table("tables"), ports::table("vectors")},
        .run = runMedialAxisTable,
    });
    registry.add({
        .id = "chamfer_report",
        .help = "Tells whether a mask is a distance and a norm, and how far it is from the Euclidean distance. "
                "Errors are percentages: the lowest and highest at scale a, and the worst at the best scale.",
        .source = "Thiel 1994, §3.4, §3.5.1 and §4.3",
        .parameters = {parameters::metric(), aspectParameter().automatic().about(
                                                 "The height of a pixel over its width; auto takes it from the mask.")},
        .outputs = {ports::table("report")},
        .run = runChamferReport,
    });
    registry.add({
        .id = "chamfer_search",
        .help = "Ranks chamfer masks by their worst error against the Euclidean distance. "
                "It tries every weight a, and keeps the masks that are distances.",
        .source = "Thiel 1994, §4.4",
        .parameters =
            {parameters::choice("size", {"3", "5", "7", "9", "11", "13"}, "5").about("The side of the mask."),
             parameters::choice("criterion", {"scale_a", "best_scale", "integer_scale"})
                 .about("What raw values are divided by: a, the best real number, or that number rounded."),
             parameters::choice("weights", {"both", "rounded", "truncated"})
                 .about("How a true length times a becomes a whole weight."),
             parameters::choice("points", {"full", "lightened"})
                 .about("A lightened mask leaves out the points that it can spare at no cost in error."),
             aspectParameter().about("The height of a pixel over its width."),
             parameters::integer("max_a", 255)
                 .between(1, 8000)
                 .slider(1, 255)
                 .about("The largest weight a to try. Small weights keep maps in 16 bits."),
             parameters::integer("count", 20).between(1, 1000).slider(1, 100).about("How many masks to list.")},
        .outputs = {ports::table("masks")},
        .run = runChamferSearch,
    });
}

} // namespace gyxel

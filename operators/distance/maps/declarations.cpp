#include "core/operator/declare.h"
#include "operators/distance/family.h"
#include "operators/distance/maps/checks.h"
#include "operators/distance/maps/danielsson.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/distance/maps/euclidean.h"
#include "operators/distance/maps/lengths.h"
#include "operators/distance/maps/reverse_distance.h"

namespace gyxel::distance {
namespace {

constexpr Choice<decltype(&nearestBackground)> methods[]{{"exact", nearestBackground},
                                                         {"danielsson", danielssonOffsets}};

std::vector<Value> runDistance(Call& call, const Metric& metric) {
    const cv::Mat map =
        metric.family() == Metric::Family::Euclidean
            ? euclideanMap(call.pixels(), call.border(), call.image().calibration().pixelSize(), call.progress())
            : distanceMap(call.pixels(), metric, call.border(), call.progress());
    return results(Image::distance(map, {metric, call.border(), Support::Map}));
}

std::vector<Value> runDistanceLength(Call& call) {
    const Metric& metric = call.image().rule()->metric;
    requireMatchingPixels(call.image(), metric);
    return results(
        Image::grey(lengthsOf(call.pixels(), metric, call.image().calibration().pixelWidth, call.progress())));
}

std::vector<Value> runNearestBackground(Call& call) {
    const auto find = call.choice("method", methods);
    const Offsets offsets = find(call.pixels(), call.border(), call.image().calibration().pixelSize(), call.progress());
    return results(Image::grey(offsets.dx), Image::grey(offsets.dy));
}

std::vector<Value> runReverseDistance(Call& call) {
    const Image& weights = call.image();
    if (call.isAuto("metric") && !weights.rule())
        throw Error("the input is not a distance image, so its metric is unknown; name one, as in metric=5-7-11");
    const Metric metric = call.isAuto("metric") ? weights.rule()->metric : call.metric();
    requireRoundBalls(weights, metric);
    if (call.isAuto("metric"))
        call.reading("metric", metric.text());
    const cv::Mat balls = reverseDistance(weights.pixels(), metric, call.progress(), weights.calibration().pixelWidth);
    const Border border = weights.rule() ? weights.rule()->border : Border::Background;
    return results(Image::distance(balls, {metric, border, Support::Map}));
}

} // namespace

void declareMaps(Registry& registry) {
    registry.add({
        .id = "distance",
        .help = "Gives each object pixel its exact distance to the background, in the raw weights of a metric. "
                "Under 5-7-11 a pixel beside the background holds 5; distance_length turns such values into lengths.",
        .source = "Thiel 1994, §2.4 and ch. 3",
        .aliases = {"Distance Map", "Chamfer Distance Map", "Distance Transform"},
        .inputs = {ports::mask("mask")},
        .parameters = {parameters::metric(), parameters::border("background")},
        .outputs = {ports::distance("distance")},
        .run = [](Call& call) { return runDistance(call, call.metric()); },
    });
    registry.add({
        .id = "euclidean_distance",
        .help = "Gives each object pixel its exact Euclidean distance to the background, in calibrated units. "
                "Pixels may be oblong.",
        .source = "Saito and Toriwaki 1994",
        .aliases = {"Exact Euclidean Distance Transform", "EDM", "EDT"},
        .inputs = {ports::mask("mask")},
        .parameters = {parameters::border("background")},
        .outputs = {ports::distance("distance")},
        .run = [](Call& call) { return runDistance(call, Metric::parse("euclidean")); },
    });
    registry.add({
        .id = "distance_length",
        .help = "Turns the raw weights of a distance image into lengths in calibrated units. "
                "Under 5-7-11 the value 11 becomes 2.2 pixels.",
        .source = "Thiel 1994, §4.2.4",
        .aliases = {"Normalize Weights"},
        .inputs = {ports::distance("distance")},
        .outputs = {ports::grey("length")},
        .run = runDistanceLength,
    });
    registry.add({
        .id = "nearest_background",
        .help = "Gives the offset from each pixel to its nearest background pixel, in pixels along x and y. It uses "
                "the Euclidean distance, with the calibrated width and height of a pixel.",
        .source = "Saito and Toriwaki 1994; Danielsson 1980, after Manzanera's course",
        .aliases = {"Feature Transform", "Vector Distance Transform"},
        .inputs = {ports::mask("mask")},
        .parameters = {parameters::choice("method", methods)
                           .about(
                               "Danielsson's propagation is slower, and is sometimes wrong by a fraction of a pixel."),
                       parameters::border("background")},
        .outputs = {ports::grey("dx"), ports::grey("dy")},
        .run = runNearestBackground,
    });
    registry.add({
        .id = "reverse_distance",
        .help = "Restores a shape from its axis or skeleton, by drawing the ball of each weighted pixel. Each pixel "
                "gets the maximum of weight minus distance, which is non-zero exactly on the union of the balls.",
        .source = "Thiel 1994, §2.4.3",
        .aliases = {"Reverse Distance Transform", "Inverse Distance Transform"},
        .inputs = {ports::grey("weights")},
        .parameters = {parameters::metric().automatic().about(
            "The metric of the balls; auto takes it from a distance image.")},
        .outputs = {ports::distance("balls")},
        .run = runReverseDistance,
    });
}

} // namespace gyxel::distance

#include "operators/distance/declarations/families.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/distance/maps/euclidean.h"

namespace gyxel {
namespace {

std::vector<Value> runDistance(Call& call, const Metric& metric) {
    const cv::Mat map = metric.family() == Metric::Family::Euclidean
                            ? euclideanMap(call.pixels(), call.border(), pixelSizeOf(call.image()), call.progress())
                            : distanceMap(call.pixels(), metric, call.border(), call.progress());
    return results(Image::distance(map, {metric, call.border(), Support::Map}));
}

} // namespace

void declareDistanceMaps(Registry& registry) {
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
}

} // namespace gyxel

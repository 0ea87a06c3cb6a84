#include "core/operator/declare.h"
#include "operators/distance/family.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/distance/metrics/ball.h"

namespace gyxel::distance {
namespace {

constexpr Choice<bool> isToBackground[]{{"to_background", true}, {"to_centre", false}};
constexpr int largestBallRadius = 4096;

std::vector<Value> runBall(Call& call) {
    const Metric metric = call.metric();
    const std::int64_t value = call.isAuto("value") ? ballValue(metric, call.real("radius")) : call.integer("value");
    if (const cv::Point reach = ballReach(metric, value); std::max(reach.x, reach.y) > largestBallRadius)
        throw Error("the ball's radius would exceed " + std::to_string(largestBallRadius) +
                    " pixels; give a smaller radius or value");
    const cv::Mat ball = ballMask(metric, value);
    if (call.choice("distances", isToBackground))
        return results(Image::distance(distanceMap(ball, metric, Border::Background, call.progress()), {metric}));

    return results(Image::distance(distancesToCentre(ball, metric, call.progress()), {metric, Border::Ignore}));
}

} // namespace

void declareMetrics(Registry& registry) {
    registry.add({
        .id = "ball",
        .help =
            "Draws the ball of a metric, with its distances. It contains the pixels within the radius of its centre.",
        .source = "Thiel 1994, §2.6 and §3.3",
        .parameters =
            {parameters::metric(),
             parameters::real("radius", 20)
                 .between(0, largestBallRadius)
                 .slider(1, 100)
                 .onlyWhen("value", {"auto"})
                 .about("In pixels."),
             parameters::integer("value", 1)
                 .atLeast(1)
                 .slider(1, 1000)
                 .automatic()
                 .about("Replaces the radius. The ball contains the pixels whose raw distance is below this value."),
             parameters::choice("distances", isToBackground)
                 .about("The ball's own distance map, or the distance of each of its pixels to its centre.")},
        .outputs = {ports::distance("ball")},
        .run = runBall,
    });
}

} // namespace gyxel::distance

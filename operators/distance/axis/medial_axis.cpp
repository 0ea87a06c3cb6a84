#include "operators/distance/axis/medial_axis.h"

#include "core/base/error.h"
#include "operators/common/samples.h"
#include "operators/distance/axis/methods.h"
#include "operators/distance/metrics/conditions.h"

namespace gyxel::distance {

void requireExactAxis(const Metric& metric) {
    requireDistance(metric);
    const std::string problem = normProblem(metric);
    if (!problem.empty())
        throw Error(metric.text() + " has no exact medial axis, because it is not a norm: " + problem +
                    "; use a norm such as 5-7-11, or squared");
}

cv::Mat medialAxis(const cv::Mat& map, const Metric& metric, Border border, Progress& progress) {
    requireExactAxis(metric);
    if (metric.family() == Metric::Family::Squared || metric.family() == Metric::Family::Euclidean)
        return euclideanAxis(map, metric, border, progress);
    if (map.depth() != CV_16U && map.depth() != CV_32S)
        return atDepth(normAxis(atDepth(map, CV_32S), metric, border, progress), map.depth());
    return normAxis(map, metric, border, progress);
}

} // namespace gyxel::distance

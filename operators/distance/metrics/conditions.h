#pragma once

#include "core/values/metric.h"

#include <string>
#include <vector>

namespace gyxel::distance {

/// The letter of a move: lower case in the first octant, upper case in the second (Thiel 1994, fig. 31).
char letterOf(const ChamferMove& move);

/// One inequality between the weights of a mask.
struct Inequality {
    std::string rule;   ///< "2a ≤ c"
    std::string values; ///< "10 ≤ 11", or "10 > 9"
    bool holds = false;
};

/// The inequalities that make a chamfer mask a distance (Thiel 1994, theorem 3.10 and §3.6); none for other families.
std::vector<Inequality> distanceConditions(const Metric& metric);

/// Why `metric` is not a distance, as "it breaks 2a ≤ c (10 > 9)"; empty if it is one, and for `squared`.
std::string distanceProblem(const Metric& metric);
/// Throws an `Error` that names the problem. It guards work on planes, so it refuses a 3D mask too.
void requireDistance(const Metric& metric);

/// Why `metric` is not a norm; empty if it is one, and for `squared`. Under a norm, k times a move always costs k times
/// as much. Thiel 1994, §3.5.1.
std::string normProblem(const Metric& metric);

} // namespace gyxel::distance

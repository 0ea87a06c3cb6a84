#pragma once

#include "core/values/metric.h"
#include "operators/distance/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/reference/distances.h"

namespace gyxel::test {

inline constexpr const char* fullMask = "68-96-152-215-245-280-340-346-366-396-413-435-531";

/// Metrics with an exact medial axis.
std::vector<Metric> norms();
/// Those, then sequences and masks with irregular cones.
std::vector<Metric> allMetrics();
/// A seeded mask that is a distance, with any points left out, for square or oblong pixels.
Metric randomChamfer(int seed);

/// Small masks of all shapes and densities, each with some background; some are not contiguous.
std::vector<cv::Mat> sampleMasks();

/// `reference::moveCosts` far enough for every sample, computed once.
const cv::Mat1i& costsOf(const Metric& metric);

} // namespace gyxel::test

/// As GYXEL_SAME_VALUES, naming the case that failed.
#define GYXEL_SAME_FOR(label, actual, expected)                                                                        \
    do {                                                                                                               \
        const std::string caseDifference = gyxel::test::firstDifference(actual, expected);                             \
        QVERIFY2(caseDifference.empty(), (std::string(label) + ": " + caseDifference).c_str());                        \
    } while (false)

#pragma once

#include "operators/common/voxels.h"
#include "tests/harness/volumes.h"
#include "tests/operators/distance/samples.h"
#include "tests/reference/volume_distances.h"

namespace gyxel::test {

/// Small masks of all shapes and densities, each with some background. No side exceeds 40.
inline const std::vector<Image>& sampleVolumes() {
    static const std::vector<Image> volumes{
        randomVolume({7, 6, 5}, 0.5, 1),
        randomVolume({35, 5, 4}, 0.97, 2),
        randomVolume({3, 40, 3}, 0.95, 3),
        randomVolume({1, 1, 40}, 0.8, 4),
        randomVolume({4, 4, 4}, 0, 5),
        blobVolume({17, 11, 10}, 2, 6),
        ballVolume({12, 12, 12}, {5.3, 5.6, 5.1}, 5.4),
        maskVolume({9, 8, 7}, [](cv::Point3i at) { return at != cv::Point3i(1, 6, 2); })};
    return volumes;
}

} // namespace gyxel::test

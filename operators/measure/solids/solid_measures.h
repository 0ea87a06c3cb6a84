#pragma once

#include "operators/common/voxels.h"
#include "operators/measure/objects/object_measures.h"

namespace gyxel::measure {

/// The measures of one object of a volume; docs/measures.md gives the definitions. Of those that it shares with a flat
/// object, the area, the perimeter, the orientation, the least Feret diameter and the shape factors are not set.
struct SolidMeasures : ObjectMeasures {
    double volume = 0;
    double surfaceArea = 0;
    double z = 0;
    double sphericity = 0;
    std::int64_t euler = 0;
    double middleAxis = 0;
};

/// As `measureObjects`, for the int32 `labels` of a volume. The time is linear, except that an object which touches
/// another also costs the volume of its bounding box. It lets go of `labels` before it maps distances.
std::vector<SolidMeasures> measureSolids(Voxels labels, const Voxels& intensity, cv::Point3d voxel, Progress& progress);

} // namespace gyxel::measure

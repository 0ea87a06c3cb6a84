#pragma once

#include "core/base/progress.h"

#include <opencv2/core/mat.hpp>

#include <cstdint>
#include <vector>

namespace gyxel::measure {

struct ChildObject {
    int label = 0;
    /// 0 if the child overlaps no parent.
    int parent = 0;
    /// The fraction of the child's pixels that lie in its parent.
    double overlap = 0;
};

struct ParentObject {
    int label = 0;
    std::int64_t children = 0;
};

/// Both in order of label.
struct Relation {
    std::vector<ChildObject> children;
    std::vector<ParentObject> parents;
};

/// Gives each child to the parent that holds most of its pixels; a tie goes to the lower label. The inputs are the
/// int32 slices of a volume, or one page each.
Relation relateObjects(const std::vector<cv::Mat>& children, const std::vector<cv::Mat>& parents, Progress& progress);

} // namespace gyxel::measure

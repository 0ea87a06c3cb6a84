#pragma once

#include "core/values/graph.h"
#include "tests/reference/components.h"

#include <string>
#include <vector>

namespace gyxel::test {

struct NamedMask {
    std::string name;
    cv::Mat mask;
    reference::Topology topology = reference::topologyOf(mask);
};

/// All public shapes, and the retina and rock masks. Needs the data folder.
const std::vector<NamedMask>& publicMasks();
/// Seeded noise, from single pixels to thick blobs.
std::vector<NamedMask> noiseMasks();

/// The distance map, and the skeleton that comes of it, as the operators would give them.
Image mapImageOf(const cv::Mat& mask, const std::string& metric = "5-7-11", Border border = Border::Background);
Image skeletonImageOf(const cv::Mat& mask, const std::string& metric = "5-7-11", double prune = 2);
Graph graphOfShape(const cv::Mat& mask, const std::string& metric = "5-7-11", double prune = 2);

} // namespace gyxel::test

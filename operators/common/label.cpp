#include "operators/common/label.h"

#include "operators/common/components.h"

namespace gyxel {

Labelling label(const cv::Mat& mask, Connectivity connectivity, Progress& progress) {
    const Components components(mask, Components::Phase::Object, connectivity, progress);
    return {components.labels(progress), components.count()};
}

cv::Mat asLabels(const cv::Mat& maskOrLabels, Connectivity connectivity, Progress& progress) {
    return maskOrLabels.depth() == CV_32S ? maskOrLabels : label(maskOrLabels, connectivity, progress).labels;
}

cv::Mat areaThreshold(const cv::Mat& mask, int minObject, int minHole, Connectivity connectivity, Progress& progress) {
    const Components objects(mask, Components::Phase::Object, connectivity, progress);
    const cv::Mat large = objects.keep(objects.cover(minObject), progress);
    progress.report(0.5);
    const Components background(large, Components::Phase::Background, opposite(connectivity), progress);
    std::vector<bool> kept = background.cover(minHole);
    const std::vector<bool> outer = background.touchBorder();
    for (std::size_t i = 0; i < kept.size(); ++i)
        kept[i] = kept[i] || outer[i];
    return background.keep(kept, progress);
}

} // namespace gyxel

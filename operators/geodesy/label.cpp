#include "operators/geodesy/label.h"

#include "operators/geodesy/components.h"

namespace gyxel {
namespace {

cv::Mat keepLargeComponents(const cv::Mat& mask, Components::Phase phase, int least, Connectivity connectivity,
                            Progress& progress) {
    const Components components(mask, phase, connectivity, progress);
    std::vector<bool> kept =
        phase == Components::Phase::Background ? components.touchFrame() : std::vector<bool>(components.count());
    const std::vector<int> areas = components.areas();
    for (std::size_t i = 0; i < areas.size(); ++i)
        kept[i] = kept[i] || areas[i] >= least;
    return components.keep(kept, progress);
}

} // namespace

Labelling label(const cv::Mat& mask, Connectivity connectivity, Progress& progress) {
    const Components components(mask, Components::Phase::Object, connectivity, progress);
    return {components.labels(progress), components.count()};
}

cv::Mat areaThreshold(const cv::Mat& mask, int minObject, int minHole, Connectivity connectivity, Progress& progress) {
    const cv::Mat large = keepLargeComponents(mask, Components::Phase::Object, minObject, connectivity, progress);
    progress.report(0.5);
    return keepLargeComponents(large, Components::Phase::Background, minHole, opposite(connectivity), progress);
}

} // namespace gyxel

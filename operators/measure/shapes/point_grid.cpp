#include "operators/measure/shapes/point_grid.h"

#include <cmath>
#include <numeric>

namespace gyxel::measure {

PointGrid::PointGrid(cv::Size imageSize, const std::vector<Entry>& entries)
    : side_(std::clamp(std::sqrt(2 * static_cast<float>(imageSize.area()) / static_cast<float>(entries.size() + 1)),
                       4.0F, 32.0F)),
      cells_(imageSize.width / static_cast<int>(side_) + 1, imageSize.height / static_cast<int>(side_) + 1),
      start_(cells_.area() + 1), entries_(entries.size()) {
    const auto indexOf = [&](const Entry& entry) {
        const cv::Point cell = cellOf(entry.at);
        return cell.y * cells_.width + cell.x;
    };
    for (const Entry& entry : entries)
        ++start_[indexOf(entry)];
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    for (const Entry& entry : entries)
        entries_[--start_[indexOf(entry)]] = entry;
}

} // namespace gyxel::measure

#include "operators/measure/shapes/point_grid.h"

#include <cmath>
#include <numeric>

namespace gyxel::measure {

PointGrid::PointGrid(cv::Size imageSize, std::size_t count, const std::function<cv::Point2f(int)>& pointAt)
    : side_(
          std::clamp(std::sqrt(2 * static_cast<float>(imageSize.area()) / static_cast<float>(count + 1)), 4.0F, 32.0F)),
      cells_(imageSize.width / static_cast<int>(side_) + 1, imageSize.height / static_cast<int>(side_) + 1),
      start_(cells_.area() + 1), entries_(count) {
    const auto indexOf = [&](int id) { return cellOf(pointAt(id)).dot({1, cells_.width}); };
    for (int id = 0; id < std::ssize(entries_); ++id)
        ++start_[indexOf(id)];
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    for (int id = 0; id < std::ssize(entries_); ++id)
        entries_[--start_[indexOf(id)]] = {pointAt(id), id};
}

} // namespace gyxel::measure

#pragma once

#include <opencv2/core/types.hpp>

#include <algorithm>
#include <functional>
#include <vector>

namespace gyxel::measure {

/// A spatial index: points sorted into square cells of a few points each, for neighbour searches.
class PointGrid {
public:
    struct Entry {
        cv::Point2f at;
        int id = 0;
    };

    /// Holds `pointAt(id)` for each id from 0 to `count` − 1.
    PointGrid(cv::Size imageSize, std::size_t count, const std::function<cv::Point2f(int)>& pointAt);

    float cellSide() const { return side_; }

    /// Calls `visit(entry)` for every entry within `radius` of `centre`. It may also visit some that are farther away.
    template <class Visit>
    void around(cv::Point2f centre, float radius, Visit visit) const {
        const cv::Point low = cellOf(centre - cv::Point2f(radius, radius));
        const cv::Point high = cellOf(centre + cv::Point2f(radius, radius));
        for (int row = low.y * cells_.width; row <= high.y * cells_.width; row += cells_.width) {
            for (int i = start_[row + low.x]; i < start_[row + high.x + 1]; ++i)
                visit(entries_[i]);
        }
    }

private:
    cv::Point cellOf(cv::Point2f at) const {
        return {std::clamp(static_cast<int>(at.x / side_), 0, cells_.width - 1),
                std::clamp(static_cast<int>(at.y / side_), 0, cells_.height - 1)};
    }

    float side_;
    cv::Size cells_;
    std::vector<int> start_;
    std::vector<Entry> entries_;
};

} // namespace gyxel::measure

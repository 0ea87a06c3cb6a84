#include "operators/common/label_areas.h"

#include <algorithm>

namespace gyxel {

std::map<int, std::int64_t> labelAreas(const cv::Mat& labels, const cv::Mat& region) {
    std::map<int, std::int64_t> areas;
    for (int y = 0; y < labels.rows; ++y) {
        const int* row = labels.ptr<int>(y);
        for (int begin = 0, end = 0; begin < labels.cols; begin = end) {
            while (end < labels.cols && row[end] == row[begin])
                ++end;
            if (row[begin] == 0)
                continue;
            const auto outside = region.empty() ? 0 : std::count(region.ptr(y) + begin, region.ptr(y) + end, 0);
            if (outside < end - begin)
                areas[row[begin]] += end - begin - outside;
        }
    }
    return areas;
}

} // namespace gyxel

#include "operators/measure/labels/mask_labels.h"

#include "operators/common/disjoint_sets.h"
#include "operators/common/label.h"

namespace gyxel::measure {

std::vector<cv::Mat> labelThroughSlices(const std::vector<cv::Mat>& masks, Progress& progress) {
    std::vector<cv::Mat> slices;
    std::vector<int> before{0};
    for (const cv::Mat& mask : masks) {
        const Labelling own = label(mask, Connectivity::Eight, progress);
        slices.push_back(own.labels);
        before.push_back(before.back() + own.count);
    }
    if (slices.size() == 1)
        return slices;
    DisjointSets pieces(before.back() + 1);
    const cv::Rect frame({}, slices.front().size());
    for (std::size_t z = 1; z < slices.size(); ++z) {
        progress.check();
        for (int i = 0; i < frame.area(); ++i) {
            const cv::Point at(i % frame.width, i / frame.width);
            const int own = slices[z].at<int>(at);
            for (int cell = 0; own != 0 && cell < 9; ++cell) {
                const cv::Point near = at + cv::Point(cell % 3 - 1, cell / 3 - 1);
                if (const int other = frame.contains(near) ? slices[z - 1].at<int>(near) : 0; other != 0)
                    pieces.unite(before[z] + own, before[z - 1] + other);
            }
        }
    }
    std::vector<int> numbers(before.back() + 1);
    for (int piece = 1, count = 0; piece <= before.back(); ++piece)
        numbers[piece] = pieces.find(piece) == piece ? ++count : numbers[pieces.find(piece)];
    for (std::size_t z = 0; z < slices.size(); ++z) {
        for (int& own : cv::Mat1i(slices[z]))
            own = own == 0 ? 0 : numbers[before[z] + own];
    }
    return slices;
}

} // namespace gyxel::measure

#include "operators/general/regions/label_outlines.h"

#include "core/base/limits.h"
#include "core/values/pixels.h"
#include "core/values/region_shapes.h"

#include <array>
#include <map>
#include <unordered_map>

namespace gyxel::general {
namespace {

/// Walks along the edges of pixels with the object on its right. Corner (x, y) is the top left one of pixel (x, y).
class EdgeWalker {
public:
    EdgeWalker(const cv::Mat_<int>& labels, Progress& progress)
        : labels_(labels), isTopWalked_(zeroPixels(labels.size(), CV_8U)), progress_(progress) {}

    bool startsRing(cv::Point pixel) const {
        return labels_(pixel) != 0 && !holds(pixel - cv::Point(0, 1), labels_(pixel)) && isTopWalked_(pixel) == 0;
    }

    /// Adds the ring along the top of `start`. Where it returns to a corner, the loop becomes a ring of its own.
    void walk(cv::Point start, std::vector<RegionPath>& rings) {
        // Right, down, left and up; and the pixel on the right of each step, from the corner where the step starts.
        static const std::array<cv::Point, 4> steps{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
        static const std::array<cv::Point, 4> onRight{{{0, 0}, {-1, 0}, {-1, -1}, {0, -1}}};
        const int label = labels_(start);
        RegionPath ring;
        std::unordered_map<std::int64_t, std::size_t> diagonalContacts;
        cv::Point corner = start;
        int heading = 0;
        do {
            if (heading == 0)
                isTopWalked_(corner) = 1;
            corner += steps[heading];
            const int left = (heading + 3) % 4;
            const bool goesOn = holds(corner + onRight[heading], label);
            const bool isAheadLeft = holds(corner + onRight[left], label);
            if (goesOn && !isAheadLeft)
                continue;
            heading = goesOn ? left : (heading + 1) % 4;
            countCorner();
            ring.emplace_back(corner.x - 0.5, corner.y - 0.5);
            if (goesOn || !isAheadLeft)
                continue;
            const auto [contact, isNew] =
                diagonalContacts.emplace(std::int64_t{corner.y} << 32 | corner.x, ring.size());
            if (!isNew) {
                rings.emplace_back(ring.begin() + static_cast<std::ptrdiff_t>(contact->second), ring.end());
                ring.resize(contact->second);
            }
        } while (corner != start || heading != 0);
        rings.push_back(std::move(ring));
    }

private:
    bool holds(cv::Point pixel, int label) const {
        return pixel.x >= 0 && pixel.y >= 0 && pixel.x < labels_.cols && pixel.y < labels_.rows &&
               labels_(pixel) == label;
    }

    void countCorner() {
        if (++corners_ % 4096 != 0)
            return;
        progress_.check();
        // The smallest region has four corners.
        checkMemory(static_cast<double>(corners_) * (sizeof(cv::Point2d) + sizeof(Region) / 4.0),
                    "the set of outlines");
    }

    const cv::Mat_<int>& labels_;
    cv::Mat_<std::uint8_t> isTopWalked_;
    Progress& progress_;
    std::int64_t corners_ = 0;
};

} // namespace

Regions outlineLabels(const cv::Mat_<int>& labels, Progress& progress) {
    EdgeWalker walker(labels, progress);
    std::map<int, std::vector<RegionPath>> rings;
    for (int y = 0; y < labels.rows; ++y) {
        progress.report(y / double(labels.rows));
        const int* row = labels[y];
        for (int x = 0; x < labels.cols; ++x) {
            if (row[x] != 0 && walker.startsRing({x, y}))
                walker.walk({x, y}, rings[row[x]]);
        }
    }
    Regions regions;
    for (auto& [label, paths] : rings)
        regions.items.push_back({.name = std::to_string(label), .paths = std::move(paths), .label = label});
    return regions;
}

} // namespace gyxel::general

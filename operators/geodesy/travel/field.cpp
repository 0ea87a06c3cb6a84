#include "operators/geodesy/travel/field.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/values/pixels.h"
#include "operators/common/voxels.h"

#include <limits>

namespace gyxel::geodesy {

Field::Field(const cv::Mat& values, MoveCost moveCost, Adjacency adjacency, cv::Point3d voxel)
    : grid_(values.size(), adjacency), values_(grid_.filled(CV_32F, std::numeric_limits<double>::infinity())),
      moveCost_(moveCost), adjacency_(adjacency) {
    const std::span<const int> offsets = grid_.neighbours(adjacency);
    for (const cv::Point3i step : neighbourSteps(VoxelConnectivity::TwentySix)) {
        const cv::Point3d length(step.x, step.y * voxel.y, step.z * voxel.z);
        if (const auto found = std::ranges::find(offsets, grid_.voxelOffset(step));
            found != offsets.end() && (adjacency.isVolume() || step.z == 0))
            lengths_[found - offsets.begin()] = std::sqrt(length.dot(length));
    }
    const Voxels slices = Voxels::fromJoined(values, adjacency.slices());
    for (int z = 0; z < adjacency.slices(); ++z)
        slices.slice(z).convertTo(grid_.inside(values_, z), CV_32F);
    const auto* converted = values_.ptr<float>();
    grid_.forEachPixel([&](int p) {
        const double value = converted[p];
        const auto refuse = [&](const std::string& problem) {
            const cv::Point3i at = voxelAt(p);
            throw Error("the cost at (" + std::to_string(at.x) + ", " + std::to_string(at.y) +
                        (adjacency.isVolume() ? ", " + std::to_string(at.z) : "") + ") is " + problem);
        };
        if (std::isnan(value))
            refuse("NaN; give such pixels a value, or infinity to make them obstacles");
        if (value < 0 && moveCost == MoveCost::PerPixel)
            refuse(formatNumber(value, 7) +
                   ", but costs must not be negative; add a constant, or set field=difference");
        if (values.depth() == CV_32S && std::abs(value) >= 0x1p24) {
            if (const cv::Point3i at = voxelAt(p); value != slices.row<std::int32_t>(at.y, at.z)[at.x])
                refuse("too large to be exact in float32; convert the costs to that type first");
        }
    });
}

cv::Point3i Field::voxelAt(int p) const {
    const int fromFirst = p - grid_.index(0, 0);
    const int z = adjacency_.isVolume() ? fromFirst / grid_.sliceStride() : 0;
    const cv::Point at = grid_.point(p - z * grid_.sliceStride() - grid_.sliceStride());
    return {at.x, at.y, z};
}

int Field::rowsWithin(double time) const {
    const int height = grid_.size().height;
    if (moveCost_ != MoveCost::PerPixel || adjacency_.isVolume())
        return height;
    // A move takes at least the mean of the least costs in its two rows.
    const double limit = 1.01 * time; // Leaves room for the rounding of each move.
    std::vector<double> leastCosts(height);
    for (int y = 0; y < height; ++y) {
        const std::span row(values_.ptr<float>() + grid_.rowStart(y), grid_.size().width);
        leastCosts[y] = std::ranges::min(row);
    }
    int most = 0;
    for (int top = 0; top + most + 1 < height; ++top) {
        double spent = 0;
        for (int y = top + 1; y < height && (spent += (leastCosts[y - 1] + leastCosts[y]) / 2) <= limit; ++y)
            most = std::max(most, y - top);
    }
    return most;
}

Field Field::ofRows(cv::Range rows) const {
    return rows.size() == grid_.size().height ? *this
                                              : Field(grid_.inside(values_).rowRange(rows), moveCost_, adjacency_);
}

cv::Mat perspectiveScale(cv::Size size, double top, double bottom) {
    cv::Mat scale = newPixels(size, CV_32F);
    for (int y = 0; y < size.height; ++y) {
        const double down = 1.0 * y / std::max(size.height - 1, 1);
        std::fill_n(scale.ptr<float>(y), size.width, static_cast<float>(1 / ((1 - down) / top + down / bottom)));
    }
    return scale;
}

} // namespace gyxel::geodesy

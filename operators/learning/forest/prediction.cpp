#include "operators/learning/forest/prediction.h"

#include "operators/learning/features/pyramid.h"
#include "operators/learning/forest/vote_kernel.h"

#include <algorithm>
#include <cstring>
#include <mutex>

namespace gyxel::learning {
namespace {

/// The features of a band of rows this wide stay in the processor's cache.
constexpr int tileWidth = 256;

int wholeBlocks(int length, int side) {
    return (length + side - 1) / side * side;
}

/// Copies `blocks`, which tile `area`, to where the slices `z` of `votes` have pixels.
void storeVotes(const std::uint8_t* blocks, cv::Rect area, int z, std::vector<Voxels>& votes) {
    const Extent extent = votes.front().extent();
    for (int top = area.y; top < area.br().y; top += blockHeight) {
        for (int left = area.x; left < area.br().x; left += blockWidth) {
            for (Voxels& each : votes) {
                for (int y = top; y < std::min(top + blockHeight, extent.height); ++y)
                    std::memcpy(each.row<std::uint8_t>(y, z) + left, blocks + (y - top) * blockWidth,
                                std::min(blockWidth, extent.width - left));
                blocks += blockPixels;
            }
        }
    }
}

} // namespace

std::vector<Voxels> votesOf(const Forest& forest, const std::vector<FeatureMap>& features, Progress& progress) {
    const Extent extent = features.front().bytes.extent();
    std::vector<Voxels> votes(forest.classCount);
    for (Voxels& each : votes)
        each = Voxels::uninitialised(extent, CV_8U);
    const std::size_t blockStride = (features.size() + 1) * blockPixels;
    std::mutex guard;
    double rowsDone = 0;
    forEachRowBand(extent, progress, [&](int z, int begin, int end) {
        const int height = wholeBlocks(end - begin, blockHeight);
        const std::size_t mostBlocks =
            std::min(tileWidth, wholeBlocks(extent.width, blockWidth)) * height / blockPixels;
        cv::Mat1b blocks(static_cast<int>(mostBlocks), static_cast<int>(blockStride));
        blocks.colRange(0, blockPixels) = 0;
        auto* const values = blocks.ptr<std::int8_t>();
        std::vector<std::uint8_t> counts(mostBlocks * votes.size() * blockPixels);
        for (int left = 0; left < extent.width; left += tileWidth) {
            const cv::Rect area(left, begin, std::min(tileWidth, wholeBlocks(extent.width - left, blockWidth)), height);
            for (std::size_t i = 0; i < features.size(); ++i)
                features[i].read(area, z, values + (i + 1) * blockPixels, blockStride);
            countVotes(forest, values, features.size() + 1, counts.data(), area.area() / blockPixels);
            storeVotes(counts.data(), area, z, votes);
        }
        const std::scoped_lock lock(guard);
        rowsDone += end - begin;
        progress.report(rowsDone / extent.height / extent.depth);
    });
    return votes;
}

} // namespace gyxel::learning

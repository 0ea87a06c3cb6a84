#include "operators/learning/features/feature_map.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace gyxel::learning {
namespace {

/// The two samples between which a position lies, and the weight of the second in 64ths.
struct Between {
    int first = 0;
    int second = 0;
    std::uint16_t weight = 0;

    Between() = default;
    Between(int position, int halvings, int length) {
        const int place = std::max(((2 * position + 1) << (5 - halvings)) - 32, 0);
        first = std::min(place / 64, length - 1);
        second = std::min(first + 1, length - 1);
        weight = static_cast<std::uint16_t>(place % 64);
    }
};

std::uint8_t blend(std::uint8_t first, std::uint8_t second, std::uint16_t weight) {
    return static_cast<std::uint8_t>(static_cast<std::uint16_t>(first * (64 - weight) + second * weight + 32) >> 6);
}

std::uint8_t blendInRow(const std::uint8_t* row, Between x) {
    return blend(row[x.first], row[x.second], x.weight);
}

std::int8_t centred(std::uint8_t byte) {
    return static_cast<std::int8_t>(byte ^ 128);
}

} // namespace

std::int8_t FeatureMap::at(cv::Point3i voxel) const {
    const Extent extent = bytes.extent();
    const Between x(voxel.x, halvings, extent.width);
    const Between y(voxel.y, halvings, extent.height);
    const Between z(voxel.z, sliceHalvings, extent.depth);
    const auto inRow = [&](int row) {
        return blend(blendInRow(bytes.row<std::uint8_t>(row, z.first), x),
                     blendInRow(bytes.row<std::uint8_t>(row, z.second), x), z.weight);
    };
    return centred(blend(inRow(y.first), inRow(y.second), y.weight));
}

void FeatureMap::read(cv::Rect area, int z, std::int8_t* blocks, std::size_t blockStride) const {
    const Extent extent = bytes.extent();
    const Between slices(z, sliceHalvings, extent.depth);
    const int top = Between(area.y, halvings, extent.height).first;
    const int bottom = Between(area.br().y - 1, halvings, extent.height).second;
    std::vector<Between> columns(halvings == 0 ? 0 : area.width);
    for (int x = 0; x < std::ssize(columns); ++x)
        columns[x] = Between(area.x + x, halvings, extent.width);

    cv::Mat1b widened(bottom - top + 1, area.width, std::uint8_t{0});
    for (int y = top; y <= bottom; ++y) {
        const auto* row = bytes.row<std::uint8_t>(y, slices.first);
        const auto* next = bytes.row<std::uint8_t>(y, slices.second);
        std::uint8_t* out = widened[y - top];
        if (halvings == 0) {
            std::memcpy(out, row + area.x, std::min(area.width, extent.width - area.x));
        } else if (slices.weight == 0) {
            for (const Between& x : columns)
                *out++ = blendInRow(row, x);
        } else {
            for (const Between& x : columns)
                *out++ = blend(blendInRow(row, x), blendInRow(next, x), slices.weight);
        }
    }

    const int blocksInRow = area.width / blockWidth;
    for (int y = 0; y < area.height; ++y) {
        const Between rows(area.y + y, halvings, extent.height);
        const std::uint8_t* upper = widened[rows.first - top];
        const std::uint8_t* lower = widened[rows.second - top];
        std::int8_t* out = blocks + y / blockHeight * blocksInRow * blockStride + y % blockHeight * blockWidth;
        for (int block = 0; block < blocksInRow; ++block, upper += blockWidth, lower += blockWidth) {
            // The compiler makes vectors of a loop of fixed length into a local array.
            std::array<std::int8_t, blockWidth> values{};
            for (int x = 0; x < blockWidth; ++x)
                values[x] = centred(blend(upper[x], lower[x], rows.weight));
            std::memcpy(out + block * blockStride, values.data(), blockWidth);
        }
    }
}

} // namespace gyxel::learning

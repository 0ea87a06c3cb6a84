#include "operators/learning/features/pyramid.h"

#include "core/base/parallel.h"
#include "operators/learning/features/filter_kernel.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyxel::learning {
namespace {

std::vector<float> gaussianWeights(double sigma) {
    const int radius = cvRound(2.6 * sigma);
    std::vector<double> exact;
    for (int i = -radius; i <= radius; ++i)
        exact.push_back(i == 0 ? 1 : std::exp(-0.5 * i * i / (sigma * sigma)));
    const double sum = std::accumulate(exact.begin(), exact.end(), 0.0);
    std::vector<float> weights(exact.size());
    std::ranges::transform(exact, weights.begin(), [&](double each) { return static_cast<float>(each / sum); });
    return weights;
}

Voxels smoothedAcrossSlices(const Voxels& values, double sigma, Progress& progress) {
    const Extent extent = values.extent();
    const std::vector<float> weights = gaussianWeights(sigma);
    if (extent.depth == 1 || weights.size() == 1)
        return values;
    const int taps = static_cast<int>(weights.size());
    Voxels result = Voxels::uninitialised(extent, CV_32F);
    forEachRowBand(extent, progress, [&](int z, int begin, int end) {
        std::vector<const float*> rows(taps);
        for (int y = begin; y < end; ++y) {
            for (int i = 0; i < taps; ++i)
                rows[i] = values.row<float>(y, std::clamp(z + i - taps / 2, 0, extent.depth - 1));
            weightedSum(result.row<float>(y, z), rows.data(), weights, extent.width);
        }
    });
    return result;
}

} // namespace

void forEachRowBand(Extent extent, Progress& progress, const std::function<void(int z, int begin, int end)>& work) {
    constexpr int bandRows = 32;
    const int bands = (extent.height + bandRows - 1) / bandRows;
    forEachIndex(0, bands * extent.depth, [&](int index) {
        progress.check();
        const int begin = index % bands * bandRows;
        work(index / bands, begin, std::min(begin + bandRows, extent.height));
    });
}

Voxels smoothed(const Voxels& values, double sigma, double sliceSpacing, Progress& progress) {
    const Extent extent = values.extent();
    const Voxels source = smoothedAcrossSlices(values, sigma / sliceSpacing, progress);
    const std::vector<float> weights = gaussianWeights(sigma);
    const int taps = static_cast<int>(weights.size());
    const int radius = taps / 2;
    Voxels result = Voxels::uninitialised(extent, CV_32F);
    forEachRowBand(extent, progress, [&](int z, int begin, int end) {
        std::vector<float> line(extent.width + 2 * radius);
        std::vector<const float*> rows(taps);
        std::vector<const float*> shifted(taps);
        std::iota(shifted.begin(), shifted.end(), line.data());
        for (int y = begin; y < end; ++y) {
            for (int i = 0; i < taps; ++i)
                rows[i] = source.row<float>(std::clamp(y + i - radius, 0, extent.height - 1), z);
            weightedSum(line.data() + radius, rows.data(), weights, extent.width);
            std::fill_n(line.begin(), radius, line[radius]);
            std::fill_n(line.rbegin(), radius, line[radius + extent.width - 1]);
            weightedSum(result.row<float>(y, z), shifted.data(), weights, extent.width);
        }
    });
    return result;
}

Voxels halved(const Voxels& values, bool alsoSlices, Progress& progress) {
    const Extent from = values.extent();
    const Extent to{(from.width + 1) / 2, (from.height + 1) / 2, alsoSlices ? (from.depth + 1) / 2 : from.depth};
    Voxels result = Voxels::uninitialised(to, CV_32F);
    forEachRowBand(to, progress, [&](int z, int begin, int end) {
        constexpr std::array eighths{0.125F, 0.125F, 0.125F, 0.125F};
        const int first = alsoSlices ? 2 * z : z;
        const int second = alsoSlices ? std::min(first + 1, from.depth - 1) : z;
        std::vector<float> line(from.width + 1);
        for (int y = begin; y < end; ++y) {
            const int lower = std::min(2 * y + 1, from.height - 1);
            const std::array rows{values.row<float>(2 * y, first), values.row<float>(lower, first),
                                  values.row<float>(2 * y, second), values.row<float>(lower, second)};
            weightedSum(line.data(), rows.data(), eighths, from.width);
            line.back() = line[from.width - 1];
            auto* out = result.row<float>(y, z);
            for (int x = 0; x < to.width; ++x)
                out[x] = line[2 * x] + line[2 * x + 1];
        }
    });
    return result;
}

} // namespace gyxel::learning

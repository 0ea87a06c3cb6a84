#include "operators/learning/features/features.h"

#include "operators/learning/features/filter_kernel.h"
#include "operators/learning/features/pyramid.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace gyxel::learning {
namespace {

enum Filter { Smoothing, Gradient, Hessian, Laplacian, Texture };

constexpr int levelCount = 6;
constexpr double finestSigma = 0.7;
/// Takes the finest sigma to twice that, which is again the finest once the sides are halved.
constexpr double doublingSigma = 1.2;

// These bring the usual responses to about 1.
constexpr float valueGain = 1.5F;
constexpr float gradientGain = 10;
constexpr float curvatureGain = 20;

/// One level of the pyramid.
struct Level {
    int halvings = 0;
    int sliceHalvings = 0;
    double sliceSpacing = 1;

    FeatureMap mapOf(const Voxels& bytes) const { return {bytes, halvings, sliceHalvings}; }
    /// Slices that lie far apart are kept until the pixels have grown to their distance.
    bool halvesSlices() const { return sliceSpacing < 1.5; }
    Level next() const {
        return halvesSlices() ? Level{halvings + 1, sliceHalvings + 1, sliceSpacing}
                              : Level{halvings + 1, sliceHalvings, sliceSpacing / 2};
    }
};

Voxels compressed(const Voxels& values, float gain, Progress& progress) {
    Voxels bytes = Voxels::uninitialised(values.extent(), CV_8U);
    forEachRowBand(values.extent(), progress, [&](int z, int begin, int end) {
        for (int y = begin; y < end; ++y)
            compress(bytes.row<std::uint8_t>(y, z), values.row<float>(y, z), gain, values.extent().width);
    });
    return bytes;
}

/// Appends four features. `gradient`, unless it is null, gets the length of the gradient as float32.
void addDerivatives(std::vector<FeatureMap>& features, const Voxels& values, Level level, Voxels* gradient,
                    Progress& progress) {
    const Extent extent = values.extent();
    constexpr std::array gains{gradientGain, curvatureGain, curvatureGain, curvatureGain};
    std::array<Voxels, gains.size()> maps;
    for (Voxels& map : maps)
        map = Voxels::uninitialised(extent, CV_8U);
    forEachRowBand(extent, progress, [&](int z, int begin, int end) {
        const int reach = extent.depth > 1 ? 1 : 0;
        std::array<cv::Mat1f, 3> bands;
        for (int dz = -reach; dz <= reach; ++dz) {
            const cv::Range rows(std::max(begin - 1, 0), std::min(end + 1, extent.height));
            cv::copyMakeBorder(values.slice(std::clamp(z + dz, 0, extent.depth - 1)).rowRange(rows), bands[1 + dz],
                               begin == 0 ? 1 : 0, end == extent.height ? 1 : 0, 1, 1,
                               cv::BORDER_REPLICATE | cv::BORDER_ISOLATED);
        }
        cv::Mat1f lines(static_cast<int>(gains.size()), extent.width);
        RowNeighbours around{.perSlice = static_cast<float>(reach / level.sliceSpacing)};
        for (int y = begin; y < end; ++y) {
            for (int slice = 1 - reach; slice <= 1 + reach; ++slice) {
                for (int row = 0; row < 3; ++row)
                    around.rows[slice][row] = bands[slice][y - begin + row] + 1;
            }
            differentiate(around, {lines[0], lines[1], lines[2], lines[3]}, extent.width);
            for (int i = 0; i < lines.rows; ++i)
                compress(maps[i].row<std::uint8_t>(y, z), lines[i], gains[i], extent.width);
            if (gradient)
                std::copy_n(lines[0], extent.width, gradient->row<float>(y, z));
        }
    });
    for (const Voxels& map : maps)
        features.push_back(level.mapOf(map));
}

/// The least or the greatest byte within two pixels.
Voxels extremumNearby(const Voxels& bytes, cv::MorphTypes operation, double sliceSpacing) {
    const Extent extent = bytes.extent();
    const int reach = cvRound(2 / sliceSpacing);
    Voxels result = Voxels::uninitialised(extent, CV_8U);
    for (int z = 0; z < extent.depth; ++z) {
        cv::Mat across = extent.depth > 1 ? bytes.slice(z).clone() : bytes.slice(z);
        for (int other = std::max(z - reach, 0); other <= std::min(z + reach, extent.depth - 1); ++other) {
            if (other != z && operation == cv::MORPH_ERODE)
                cv::min(across, bytes.slice(other), across);
            else if (other != z)
                cv::max(across, bytes.slice(other), across);
        }
        cv::morphologyEx(across, result.slice(z), operation, cv::Mat::ones(5, 5, CV_8U));
    }
    return result;
}

} // namespace

void addFeatures(std::vector<FeatureMap>& features, const Voxels& plane, PlaneRole role, double sliceSpacing,
                 Progress& progress) {
    const bool isFull = role == PlaneRole::Brightness;
    Level level{.sliceSpacing = sliceSpacing};
    Voxels values = smoothed(plane, finestSigma, sliceSpacing, progress);
    Voxels texture;
    features.push_back(level.mapOf(compressed(values, valueGain, progress)));
    if (isFull) {
        texture = Voxels::uninitialised(plane.extent(), CV_32F);
        addDerivatives(features, values, level, &texture, progress);
    }
    for (; level.halvings < levelCount; level = level.next()) {
        values = smoothed(values, doublingSigma, level.sliceSpacing, progress);
        const Voxels bytes = compressed(values, valueGain, progress);
        features.push_back(level.mapOf(bytes));
        if (isFull) {
            addDerivatives(features, values, level, nullptr, progress);
            texture = smoothed(texture, doublingSigma, level.sliceSpacing, progress);
            features.push_back(level.mapOf(compressed(texture, curvatureGain, progress)));
            for (const cv::MorphTypes operation : {cv::MORPH_ERODE, cv::MORPH_DILATE})
                features.push_back(level.mapOf(extremumNearby(bytes, operation, level.sliceSpacing)));
            texture = halved(texture, level.halvesSlices(), progress);
        }
        values = halved(values, level.halvesSlices(), progress);
    }
}

std::vector<int> filtersOf(PlaneRole role) {
    std::vector<int> filters(role == PlaneRole::Hue ? 1 + levelCount : 1, Smoothing);
    if (role == PlaneRole::Hue)
        return filters;
    filters.insert(filters.end(), {Gradient, Hessian, Hessian, Laplacian});
    for (int level = 0; level < levelCount; ++level)
        filters.insert(filters.end(),
                       {Smoothing, Gradient, Hessian, Hessian, Laplacian, Texture, Smoothing, Smoothing});
    return filters;
}

} // namespace gyxel::learning

#include "operators/general/contrast/background.h"

#include "operators/common/padding.h"
#include "operators/general/arithmetic/arithmetic.h"
#include "operators/general/smoothing/smoothing.h"
#include "operators/general/transforms/resample.h"
#include "operators/general/transforms/volume_geometry.h"
#include "operators/morphology/filters/filters.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

namespace gyxel::general {
namespace {

/// The linear function through 0 at the centre that slopes like the least-squares fit to `surface`.
cv::Mat tiltOf(const cv::Mat_<double>& surface, int slices) {
    const int height = surface.rows / slices;
    const auto placeOf = [&](int x, int row) {
        const int z = row / height;
        return cv::Point3d(x - (surface.cols - 1) / 2.0, row % height - (height - 1) / 2.0, z - (slices - 1) / 2.0);
    };
    cv::Point3d moment;
    cv::Point3d spread;
    for (int y = 0; y < surface.rows; ++y) {
        for (int x = 0; x < surface.cols; ++x) {
            const cv::Point3d at = placeOf(x, y);
            moment += at * surface(y, x);
            spread += cv::Point3d(at.x * at.x, at.y * at.y, at.z * at.z);
        }
    }
    const auto ratio = [](double sum, double squares) { return squares > 0 ? sum / squares : 0; };
    const cv::Point3d slope(ratio(moment.x, spread.x), ratio(moment.y, spread.y), ratio(moment.z, spread.z));
    cv::Mat_<double> plane = newPixels(surface.size(), CV_64F);
    for (int y = 0; y < plane.rows; ++y) {
        for (int x = 0; x < plane.cols; ++x)
            plane(y, x) = slope.dot(placeOf(x, y));
    }
    return plane;
}

/// The erosion by a disc, one of its rows after another. The `erode` of morphology takes no doubles, and OpenCV's
/// visits every pixel of the disc.
cv::Mat lowestInDisc(const cv::Mat& surface, int radius) {
    const cv::Mat disc = cv::getStructuringElement(cv::MORPH_ELLIPSE, {2 * radius + 1, 2 * radius + 1});
    const cv::Mat wide = padded(surface, Margins::all(radius), Padding::Constant, HUGE_VAL);
    cv::Mat alongChord = wide.colRange(radius, radius + surface.cols).clone();
    cv::Mat lowest = surface.clone();
    for (int row = 0, half = 0; row <= radius; ++row) {
        while (2 * half + 1 < cv::countNonZero(disc.row(row))) {
            ++half;
            for (const int x : {radius - half, radius + half})
                cv::min(alongChord, wide.colRange(x, x + surface.cols), alongChord);
        }
        for (const int y : {row, 2 * radius - row})
            cv::min(lowest, alongChord.rowRange(y, y + surface.rows), lowest);
    }
    return lowest;
}

using SurfaceFilter = std::function<cv::Mat(const cv::Mat&)>;

/// A disc cannot reach into the high edge of a slope, so the slope is found, taken out, and put back.
cv::Mat openedSurface(const cv::Mat& surface, int slices, Objects objects, const SurfaceFilter& open,
                      const SurfaceFilter& smooth) {
    // A closing is the opening of the negative.
    const double up = objects == Objects::Bright ? 1 : -1;
    cv::Mat tilt = zeroPixels(surface.size(), CV_64F);
    cv::Mat background;
    constexpr int rounds = 3;
    for (int round = 0; round < rounds; ++round) {
        if (round > 0)
            tilt += tiltOf(background, slices);
        const cv::Mat level = surface - tilt;
        background = up * open(up * level);
    }
    return smooth(background) + tilt;
}

/// `background`, but nowhere on the objects' side of `reals`, at an OpenCV `depth`.
cv::Mat limitedBy(cv::Mat background, const cv::Mat& reals, Objects objects, int depth) {
    if (objects == Objects::Bright)
        cv::min(background, reals, background);
    else
        cv::max(background, reals, background);
    return atDepth(background, depth);
}

} // namespace

cv::Mat estimateBackground(const cv::Mat& pixels, double radius, Objects objects) {
    constexpr double reducedRadius = 10;
    const double reduction = std::max(radius / reducedRadius, 1.0);
    const cv::Size reducedSize(static_cast<int>(std::ceil(pixels.cols / reduction)),
                               static_cast<int>(std::ceil(pixels.rows / reduction)));
    const cv::Mat reals = asReals(pixels);
    cv::Mat reduced = averagedDown(reals, reducedSize);
    // Unless it is averaged away, noise lowers the opening.
    if (reduction < 3)
        reduced = boxMean(reduced, 1);
    reduced = mapChannels(atDepth(reduced, CV_64F), [&](const cv::Mat& channel) {
        const int reach = cvRound(radius / reduction);
        const auto open = [&](const cv::Mat& level) -> cv::Mat {
            return -1 * lowestInDisc(-1 * lowestInDisc(level, reach), reach);
        };
        return openedSurface(channel, 1, objects, open, [&](cv::Mat opened) {
            cv::GaussianBlur(opened, opened, {}, reach / 4.0, reach / 4.0, cv::BORDER_REFLECT);
            return opened;
        });
    });

    cv::Mat background = newPixels(pixels.size(), reals.type());
    cv::resize(atDepth(reduced, reals.depth()), background, background.size(), 0, 0, cv::INTER_LINEAR);
    return limitedBy(background, reals, objects, pixels.depth());
}

cv::Mat estimateVolumeBackground(const cv::Mat& joined, const Slicing& slicing, double radius, Objects objects,
                                 Progress& progress) {
    constexpr double reducedRadius = 5;
    const Extent full{joined.cols, joined.rows / slicing.count, slicing.count};
    const auto lengthFor = [&](int length, double step) {
        return std::clamp(static_cast<int>(std::ceil(length * step * reducedRadius / radius)), 1, length);
    };
    const Extent small{lengthFor(full.width, 1), lengthFor(full.height, slicing.voxel.y),
                       std::max(lengthFor(full.depth, slicing.voxel.z), 2)};
    const double step = 1.0 * full.width / small.width;
    const Slicing coarse{
        small.depth,
        {1, slicing.voxel.y * full.height / small.height / step, slicing.voxel.z * full.depth / small.depth / step}};
    // A ball that is larger than the volume needs no more rows than the volume has.
    const double reach = std::min(
        radius / step, cv::norm(cv::Point3d(small.width, small.height * coarse.voxel.y, small.depth * coarse.voxel.z)));
    const morphology::LayeredElement ball(morphology::ballLayers(reach, coarse.voxel, small.depth), small.depth);
    const auto open = [&](const cv::Mat& level) {
        return atDepth(morphology::opening(atDepth(level, CV_32F), ball, Border::Ignore, progress), CV_64F);
    };
    const auto smooth = [&](const cv::Mat& opened) {
        return gaussianBlur(atDepth(opened, CV_32F), reach / 4, progress, coarse);
    };

    const cv::Mat reals = asReals(joined);
    cv::Mat reduced = resizedVolume(reals, full.depth, small, Interpolation::Linear, progress);
    // Unless it is averaged away, noise lowers the opening.
    if (step < 2)
        reduced = boxMean(reduced, 1, small.depth);
    reduced = mapChannels(atDepth(reduced, CV_64F), [&](const cv::Mat& channel) {
        return openedSurface(channel, small.depth, objects, open,
                             [&](const cv::Mat& opened) { return atDepth(smooth(opened), CV_64F); });
    });
    return limitedBy(resizedVolume(atDepth(reduced, reals.depth()), small.depth, full, Interpolation::Linear, progress),
                     reals, objects, joined.depth());
}

cv::Mat subtractBackground(const cv::Mat& pixels, const cv::Mat& background, Objects objects, Progress& progress) {
    cv::Mat flat = calculate(pixels, Arithmetic::AbsoluteDifference, background, background.depth(), progress).pixels;
    if (objects == Objects::Bright)
        return flat;
    return mapSamples(flat, flat.depth(), [top = finiteRange(background).most](double depth) { return top - depth; });
}

} // namespace gyxel::general

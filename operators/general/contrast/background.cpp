#include "operators/general/contrast/background.h"

#include "operators/common/padding.h"
#include "operators/general/arithmetic/arithmetic.h"
#include "operators/general/smoothing/smoothing.h"
#include "operators/general/transforms/resample.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

namespace gyxel::general {
namespace {

/// The plane through 0 at the centre that slopes like the least-squares fit to `surface`.
cv::Mat tiltOf(const cv::Mat_<double>& surface) {
    const cv::Point2d centre((surface.cols - 1) / 2.0, (surface.rows - 1) / 2.0);
    cv::Point2d moment;
    cv::Point2d spread;
    for (int y = 0; y < surface.rows; ++y) {
        for (int x = 0; x < surface.cols; ++x) {
            const cv::Point2d at = cv::Point2d(x, y) - centre;
            moment += at * surface(y, x);
            spread += cv::Point2d(at.x * at.x, at.y * at.y);
        }
    }
    const cv::Point2d slope(spread.x > 0 ? moment.x / spread.x : 0, spread.y > 0 ? moment.y / spread.y : 0);
    cv::Mat_<double> plane = newPixels(surface.size(), CV_64F);
    for (int y = 0; y < plane.rows; ++y) {
        for (int x = 0; x < plane.cols; ++x)
            plane(y, x) = slope.dot(cv::Point2d(x, y) - centre);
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

/// A disc cannot reach into the high edge of a slope, so the slope is found, taken out, and put back.
cv::Mat openedSurface(const cv::Mat& surface, int radius, Objects objects) {
    // A dilation is the erosion of the negative, and a closing is its opening.
    const double up = objects == Objects::Bright ? 1 : -1;
    cv::Mat tilt = zeroPixels(surface.size(), CV_64F);
    cv::Mat background;
    constexpr int rounds = 3;
    for (int round = 0; round < rounds; ++round) {
        if (round > 0)
            tilt += tiltOf(background);
        const cv::Mat level = surface - tilt;
        background = -up * lowestInDisc(-1 * lowestInDisc(up * level, radius), radius);
    }
    cv::GaussianBlur(background, background, {}, radius / 4.0, radius / 4.0, cv::BORDER_REFLECT);
    return background + tilt;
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
        return openedSurface(channel, cvRound(radius / reduction), objects);
    });

    cv::Mat background = newPixels(pixels.size(), reals.type());
    cv::resize(atDepth(reduced, reals.depth()), background, background.size(), 0, 0, cv::INTER_LINEAR);
    if (objects == Objects::Bright)
        cv::min(background, reals, background);
    else
        cv::max(background, reals, background);
    return atDepth(background, pixels.depth());
}

cv::Mat subtractBackground(const cv::Mat& pixels, const cv::Mat& background, Objects objects, Progress& progress) {
    cv::Mat flat = calculate(pixels, Arithmetic::AbsoluteDifference, background, background.depth(), progress).pixels;
    if (objects == Objects::Bright)
        return flat;
    return mapSamples(flat, flat.depth(), [top = finiteRange(background).most](double depth) { return top - depth; });
}

} // namespace gyxel::general

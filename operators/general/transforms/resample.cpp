#include "operators/general/transforms/resample.h"

#include "core/base/parallel.h"
#include "operators/common/samples.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numbers>
#include <utility>

namespace gyxel::general {
namespace {

constexpr double radiansPerDegree = std::numbers::pi / 180;

/// Each new pixel takes the old one under its centre. OpenCV's rule shifts the picture by half a pixel.
cv::Mat resizedToNearest(const cv::Mat& pixels, cv::Size size) {
    const auto under = [](int index, int now, int before) {
        return static_cast<int>((2 * std::int64_t{index} + 1) * before / (2 * std::int64_t{now}));
    };
    cv::Mat result = newPixels(size, pixels.type());
    const std::size_t bytes = pixels.elemSize();
    std::vector<std::size_t> offsets(size.width);
    for (int x = 0; x < size.width; ++x)
        offsets[x] = under(x, size.width, pixels.cols) * bytes;
    for (int y = 0; y < size.height; ++y) {
        const std::uint8_t* source = pixels.ptr(under(y, size.height, pixels.rows));
        std::uint8_t* target = result.ptr(y);
        for (const std::size_t offset : offsets)
            target = std::copy_n(source + offset, bytes, target);
    }
    return result;
}

cv::Mat resizedBy(const cv::Mat& reals, cv::Size size, int method) {
    if (size == reals.size())
        return reals;
    cv::Mat result = newPixels(size, reals.type());
    cv::resize(reals, result, size, 0, 0, method);
    return result;
}

/// Swaps rows and columns, and mirrors so that the image is turned by `turn`: 1 for anticlockwise, −1 for clockwise,
/// and 0 for not mirrored. Each tile goes through small buffers, since the rows of a large image are so far apart that
/// they push each other out of the cache.
cv::Mat transposedInTiles(const cv::Mat& pixels, int turn) {
    constexpr int side = 128;
    cv::Mat result = newPixels({pixels.rows, pixels.cols}, pixels.type());
    forEachIndex(0, (pixels.cols + side - 1) / side, [&](int strip) {
        cv::Mat tile;
        cv::Mat swapped;
        for (int y = 0; y < pixels.rows; y += side) {
            const cv::Rect from = cv::Rect(strip * side, y, side, side) & cv::Rect({}, pixels.size());
            const cv::Rect to(turn < 0 ? pixels.rows - from.br().y : from.y,
                              turn > 0 ? pixels.cols - from.br().x : from.x, from.height, from.width);
            if (turn < 0)
                cv::flip(pixels(from), tile, 0);
            else
                pixels(from).copyTo(tile);
            cv::transpose(tile, swapped);
            if (turn > 0)
                cv::flip(swapped, result(to), 0);
            else
                swapped.copyTo(result(to));
        }
    });
    return result;
}

template <class T>
void interpolate(const cv::Mat& pixels, cv::Point2d at, T* target) {
    const double x = std::clamp(at.x, 0.0, pixels.cols - 1.0);
    const double y = std::clamp(at.y, 0.0, pixels.rows - 1.0);
    const cv::Point low(static_cast<int>(x), static_cast<int>(y));
    const cv::Point high(static_cast<int>(std::ceil(x)), static_cast<int>(std::ceil(y)));
    for (int channel = 0; channel < pixels.channels(); ++channel) {
        const auto along = [&](int row) {
            const double left = pixels.ptr<T>(row, low.x)[channel];
            return left + (pixels.ptr<T>(row, high.x)[channel] - left) * (x - low.x);
        };
        const double upper = along(low.y);
        target[channel] = cv::saturate_cast<T>(upper + (along(high.y) - upper) * (y - low.y));
    }
}

} // namespace

cv::Mat averagedDown(const cv::Mat& reals, cv::Size size) {
    // OpenCV sums a block in the type of its samples, where a float stops growing, and addresses it with an int.
    constexpr double largestFloatBlock = 1024;
    if (reals.size().area() <= largestFloatBlock * size.area())
        return resizedBy(reals, size, cv::INTER_AREA);
    cv::Mat narrow = newPixels({size.width, reals.rows}, CV_64FC(reals.channels()));
    for (int y = 0; y < reals.rows; ++y)
        resizedBy(atDepth(reals.row(y), CV_64F), {size.width, 1}, cv::INTER_AREA).copyTo(narrow.row(y));
    return atDepth(resizedBy(narrow, size, cv::INTER_AREA), reals.depth());
}

cv::Mat resized(const cv::Mat& pixels, cv::Size size, Interpolation interpolation) {
    if (interpolation == Interpolation::Nearest)
        return resizedToNearest(pixels, size);
    const cv::Size shrunk(std::min(size.width, pixels.cols), std::min(size.height, pixels.rows));
    const cv::Mat averaged = averagedDown(asReals(pixels), shrunk);
    if (interpolation == Interpolation::Linear)
        return atDepth(resizedBy(averaged, size, cv::INTER_LINEAR), pixels.depth());
    const ValueRange range = finiteRange(pixels);
    return mapSamples(resizedBy(averaged, size, cv::INTER_CUBIC), pixels.depth(),
                      [&](double value) { return std::clamp(value, range.least, range.most); });
}

cv::Mat transposed(const cv::Mat& pixels) {
    return transposedInTiles(pixels, 0);
}

cv::Mat quarterTurned(const cv::Mat& pixels, int quarters) {
    const int turns = (quarters % 4 + 4) % 4;
    if (turns == 0)
        return pixels;
    if (turns != 2)
        return transposedInTiles(pixels, turns == 1 ? 1 : -1);
    cv::Mat turned = newPixels(pixels.size(), pixels.type());
    cv::rotate(pixels, turned, cv::ROTATE_180);
    return turned;
}

// cv::warpAffine takes no side beyond 32767, and places its samples to 1/32 of a pixel only.
cv::Mat rotated(const cv::Mat& pixels, const Rotation& rotation, Progress& progress) {
    const double cosine = std::cos(rotation.degrees * radiansPerDegree);
    const double sine = std::sin(rotation.degrees * radiansPerDegree);
    const auto side = [&](double along, double across) {
        return static_cast<int>(std::min(std::ceil(std::abs(cosine) * along + std::abs(sine) * across - 1e-6), 2e9));
    };
    const cv::Size size = rotation.expand ? cv::Size(side(pixels.cols, pixels.rows * rotation.aspect),
                                                     side(pixels.rows, pixels.cols / rotation.aspect))
                                          : pixels.size();
    cv::Mat result = zeroPixels(size, pixels.type());
    const cv::Rect2d bounds(-0.5, -0.5, pixels.cols, pixels.rows);
    forEachBand(size.height, 16, progress, [&](int begin, int end) {
        for (int y = begin; y < end; ++y) {
            for (int x = 0; x < size.width; ++x) {
                const cv::Point2d from(x - (size.width - 1) / 2.0, y - (size.height - 1) / 2.0);
                const cv::Point2d at((pixels.cols - 1) / 2.0 + cosine * from.x - sine * from.y * rotation.aspect,
                                     (pixels.rows - 1) / 2.0 + sine * from.x / rotation.aspect + cosine * from.y);
                if (!bounds.contains(at))
                    continue;
                if (rotation.interpolation != Interpolation::Nearest)
                    visitSamples(pixels, [&]<class T>(T) { interpolate(pixels, at, result.ptr<T>(y, x)); });
                else
                    std::memcpy(result.ptr(y, x),
                                pixels.ptr(std::min(cvFloor(at.y + 0.5), pixels.rows - 1),
                                           std::min(cvFloor(at.x + 0.5), pixels.cols - 1)),
                                pixels.elemSize());
            }
        }
    });
    return result;
}

PythagoreanRotation::PythagoreanRotation(double wanted) {
    constexpr int mostK = 1000;
    PythagoreanRotation candidate = *this;
    const auto miss = [&](const PythagoreanRotation& each) {
        return std::abs(std::remainder(each.degrees() - wanted, 360));
    };
    for (std::int64_t k = 0; k <= mostK; ++k) {
        for (const int sign : {1, -1}) {
            candidate.cosine = 2 * k * (k + 1);
            candidate.sine = sign * (2 * k + 1);
            candidate.hypotenuse = candidate.cosine + 1;
            for (int quarter = 0; quarter < 4; ++quarter) {
                candidate.sine = std::exchange(candidate.cosine, -candidate.sine);
                if (miss(candidate) < miss(*this))
                    *this = candidate;
            }
        }
    }
}

double PythagoreanRotation::degrees() const {
    return std::atan2(static_cast<double>(sine), static_cast<double>(cosine)) / radiansPerDegree;
}

cv::Mat PythagoreanRotation::apply(const cv::Mat& pixels) const {
    // The hypotenuse is odd, so no quotient ends in a half.
    const auto rounded = [&](std::int64_t value) {
        return cvRound(static_cast<double>(value) / static_cast<double>(hypotenuse));
    };
    const auto place = [&](int x, int y) {
        return cv::Point(rounded(cosine * x + sine * y), rounded(cosine * y - sine * x));
    };
    const cv::Rect bounds = cv::boundingRect(std::vector{
        place(0, 0), place(pixels.cols - 1, 0), place(0, pixels.rows - 1), place(pixels.cols - 1, pixels.rows - 1)});
    cv::Mat result = zeroPixels(bounds.size(), pixels.type());
    for (int y = 0; y < pixels.rows; ++y) {
        for (int x = 0; x < pixels.cols; ++x) {
            const cv::Point to = place(x, y) - bounds.tl();
            std::memcpy(result.ptr(to.y, to.x), pixels.ptr(y, x), pixels.elemSize());
        }
    }
    return result;
}

PyramidLevel pyramidLevel(const cv::Mat& pixels, int halvings) {
    cv::Mat level = isolated(asReals(pixels));
    cv::Mat coarser;
    cv::pyrDown(level, coarser);
    for (int i = 0; i < halvings; ++i) {
        level = std::exchange(coarser, cv::Mat());
        cv::pyrDown(level, coarser);
    }
    cv::Mat detail;
    cv::pyrUp(coarser, detail);
    cv::subtract(level, detail(cv::Rect({}, level.size())).clone(), detail);
    return {level, detail};
}

} // namespace gyxel::general

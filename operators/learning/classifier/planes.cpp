#include "operators/learning/classifier/planes.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "operators/common/missing_values.h"
#include "operators/common/quantile.h"
#include "operators/common/samples.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyxel::learning {
namespace {

float medianOfFive(float a, float b, float c, float d, float e) {
    const float low = std::max(std::min(a, b), std::min(c, d));
    const float high = std::min(std::max(a, b), std::max(c, d));
    return std::max(std::min(low, high), std::min(std::max(low, high), e));
}

/// The mean of all but the greatest fifth, which may be edges. A median would be 0 in a dim image of whole numbers.
double trimmedMean(std::vector<float> values) {
    const auto end = values.begin() + std::ssize(values) * 4 / 5;
    if (end == values.begin())
        return 0;
    std::ranges::nth_element(values, end);
    return std::accumulate(values.begin(), end, 0.0) / static_cast<double>(end - values.begin());
}

Scaling normalScaling(const Voxels& plane, const Voxels& valid, bool isWhole) {
    const ValueSample sample(plane, valid, true);
    // A few grey levels are only the rounding of a flat field.
    const double flatSpan = std::max(10 * sample.noise(), isWhole ? 4 : 1e-30);
    const auto spanWithout = [&](double share) { return sample.quantile(1 - share) - sample.quantile(share); };
    // The second keeps the span from collapsing where objects cover about a hundredth of the image.
    double span = std::max(spanWithout(0.01), 0.6 * spanWithout(0.002));
    // The field is empty, or its few objects were taken for outliers.
    if (span < flatSpan)
        span = std::max(spanWithout(0), flatSpan);
    return {sample.quantile(0.5), span};
}

void normalise(Voxels& plane, const Voxels& valid, Scaling scaling) {
    rescale(plane, valid, scaling, scaling.zero);
    constexpr double limit = 8;
    for (int z = 0; z < plane.extent().depth; ++z) {
        cv::min(plane.slice(z), limit, plane.slice(z));
        cv::max(plane.slice(z), -limit, plane.slice(z));
    }
}

/// Turns normalised red, green and blue into their mean and two differences.
void separateHue(Voxels& first, Voxels& second, Voxels& third) {
    const Extent extent = first.extent();
    forEachIndex(0, extent.depth, [&](int z) {
        for (int y = 0; y < extent.height; ++y) {
            auto* red = first.row<float>(y, z);
            auto* green = second.row<float>(y, z);
            auto* blue = third.row<float>(y, z);
            for (int x = 0; x < extent.width; ++x) {
                const float purple = red[x] + blue[x];
                std::tie(red[x], green[x], blue[x]) =
                    std::tuple((purple + green[x]) / 3, 3 * (red[x] - blue[x]), 3 * (purple / 2 - green[x]));
            }
        }
    });
}

} // namespace

Voxels validVoxels(const Scene& scene) {
    return changedSlices(scene.channels.front(), [&](const cv::Mat& first, int z) {
        cv::Mat valid = pixelsWithData(first);
        for (std::size_t i = 1; i < scene.channels.size(); ++i)
            valid &= pixelsWithData(scene.channels[i].slice(z));
        if (!scene.region.empty())
            valid &= scene.region.slice(z);
        return valid;
    });
}

std::vector<Voxels> floatPlanes(const Scene& scene, bool madeGrey) {
    const int parts = scene.isColour() && !madeGrey ? 3 : 1;
    std::vector<Voxels> planes;
    for (const Voxels& channel : scene.channels) {
        for (int part = 0; part < parts; ++part) {
            Voxels& plane = planes.emplace_back(Voxels::uninitialised(scene.extent(), CV_32F));
            forEachIndex(0, scene.extent().depth, [&](int z) {
                cv::Mat samples;
                if (parts == 3)
                    cv::extractChannel(channel.slice(z), samples, part);
                else
                    samples = luminance(channel.slice(z));
                samples.convertTo(plane.slice(z), CV_32F);
            });
        }
    }
    return planes;
}

ValueSample::ValueSample(const Voxels& plane, const Voxels& valid, bool despeckled) {
    constexpr std::int64_t enough = 1 << 16;
    const Extent extent = plane.extent();
    const auto step = static_cast<int>(std::min<std::int64_t>(1 + nonZeroCount(valid) / enough, maxSide));
    std::vector<float> differences;
    cv::RNG random;
    for (int z = 0; z < extent.depth; ++z) {
        for (int y = 0; y < extent.height; ++y) {
            // Each row starts elsewhere, so that no stripe is passed over.
            for (int x = random.uniform(0, step); x < extent.width; x += step) {
                if (valid.row<std::uint8_t>(y, z)[x] == 0)
                    continue;
                const float value = plane.row<float>(y, z)[x];
                const auto near = [&](int dx, int dy) {
                    const bool counts =
                        extent.contains({x + dx, y + dy, z}) && valid.row<std::uint8_t>(y + dy, z)[x + dx];
                    return counts ? plane.row<float>(y + dy, z)[x + dx] : value;
                };
                values_.push_back(despeckled ? medianOfFive(near(-1, 0), near(1, 0), near(0, -1), near(0, 1), value)
                                             : value);
                differences.push_back(std::abs(near(1, 0) - near(-1, 0)));
            }
        }
    }
    constexpr double ofNormalNoise = 0.79;
    noise_ = trimmedMean(std::move(differences)) / ofNormalNoise;
}

double ValueSample::quantile(double share) const {
    return gyxel::quantile(values_, share);
}

void rescale(Voxels& plane, const Voxels& valid, Scaling scaling, double filling) {
    const auto zero = static_cast<float>(scaling.zero);
    const auto factor = static_cast<float>(1 / scaling.span);
    const auto filled = static_cast<float>(filling);
    const Extent extent = plane.extent();
    forEachIndex(0, extent.depth, [&](int z) {
        for (int y = 0; y < extent.height; ++y) {
            auto* row = plane.row<float>(y, z);
            std::transform(
                row, row + extent.width, valid.row<std::uint8_t>(y, z), row,
                [&](float value, std::uint8_t counts) { return ((counts ? value : filled) - zero) * factor; });
        }
    });
}

std::vector<Voxels> normalisedPlanes(const Scene& scene, const Voxels& valid, bool asColour) {
    std::vector<Voxels> planes = floatPlanes(scene, !asColour);
    const bool isWhole = CV_MAT_DEPTH(scene.channels.front().type()) != CV_32F;
    forEachIndex(0, static_cast<int>(planes.size()), [&](int i) {
        const auto find = [&] { return normalScaling(planes[i], valid, isWhole); };
        normalise(planes[i], valid, scene.ofWholeImage("scaling " + std::to_string(i), find));
    });
    if (asColour && scene.isColour()) {
        for (std::size_t red = 0; red < planes.size(); red += 3)
            separateHue(planes[red], planes[red + 1], planes[red + 2]);
    } else if (asColour) {
        const Voxels noHue = Voxels::zeros(scene.extent(), CV_32F);
        for (auto grey = planes.begin(); grey != planes.end(); grey += 2)
            grey = planes.insert(grey + 1, 2, noHue);
    }
    return planes;
}

} // namespace gyxel::learning

#include "operators/detection/phases/phases.h"

#include "core/base/parallel.h"
#include "operators/common/label.h"
#include "operators/common/quantile.h"
#include "operators/detection/objects/illumination.h"
#include "operators/detection/sample/grid_values.h"
#include "operators/detection/sample/mask_parts.h"
#include "operators/general/threshold/masks.h"
#include "operators/general/threshold/noise_check.h"

#include <opencv2/imgproc.hpp>

#include <cfloat>
#include <set>

namespace gyxel::detection {
namespace {

/// Up to about 65,000 values of `sample`, evenly spread.
std::vector<float> someValues(const cv::Mat& grey, const cv::Mat1b& sample) {
    std::vector<float> values =
        valuesOnGrid(sample, 256, [&](int y, int x) { return static_cast<float>(sampleAt(grey, {x, y})); });
    std::erase_if(values, [](float value) { return !std::isfinite(value); });
    return values;
}

struct Division {
    double level = 0;
    /// The share of the variance that lies between the two phases: 0.64 for normal noise, and 1 for a mask.
    double separation = 0;
};

Division divide(const cv::Mat& grey, const cv::Mat1b& sample, general::LevelRule rule, Progress& progress) {
    const std::vector<float> some = someValues(grey, sample);
    const double low = quantile(some, 0.005);
    const double high = quantile(some, 0.995);
    cv::Mat1b usual = sample.clone();
    if (high > low) {
        usual = cv::Mat(sample & ~general::maskAtLevel(grey, high + 2 * (high - low), Objects::Bright) &
                        general::maskAtLevel(grey, std::nextafter(low - 2 * (high - low), -HUGE_VAL), Objects::Bright));
    }
    Division division{general::automaticLevel(Image::grey(general::pixelsInside(grey, usual)), rule, progress)};
    const cv::Mat1b dark(general::maskAtLevel(grey, division.level, Objects::Dark) & usual);
    cv::Scalar mean;
    cv::Scalar deviation;
    cv::meanStdDev(grey, mean, deviation, usual);
    const double share = cv::countNonZero(dark) / double(cv::countNonZero(usual));
    if (share > 0 && share < 1 && deviation[0] > 0)
        division.separation = share / (1 - share) * std::pow((cv::mean(grey, dark)[0] - mean[0]) / deviation[0], 2);
    return division;
}

/// `grey` with the smooth changes of its brighter phase taken out; empty if they are small.
cv::Mat flattened(const cv::Mat& grey, const cv::Mat1b& sample) {
    constexpr int reducedSide = 96;
    if (std::min(grey.rows, grey.cols) < reducedSide)
        return {};
    cv::Mat1f values;
    grey.convertTo(values, CV_32F);
    values.setTo(0, ~sample);
    // Single pixels, not means, since a mean would mix the phases.
    cv::Mat1f small;
    cv::Mat1b valid;
    cv::resize(values, small, {reducedSide, reducedSide}, 0, 0, cv::INTER_NEAREST);
    cv::resize(sample, valid, {reducedSide, reducedSide}, 0, 0, cv::INTER_NEAREST);
    const std::vector<float> steps =
        someValues(cv::Mat(cv::abs(small.colRange(1, reducedSide) - small.colRange(0, reducedSide - 1))),
                   valid.colRange(1, reducedSide));
    const cv::Mat1f noise(small.size(), quantile(steps, 0.4));
    const cv::Mat1f light(-fitIllumination(cv::Mat1f(-small), valid, noise, reducedSide / 4.0));
    ValueRange range;
    cv::minMaxLoc(light, &range.least, &range.most, nullptr, nullptr, valid);
    if (range.span() <= 2 * noise(0, 0))
        return {};
    cv::Mat1f whole;
    cv::resize(light, whole, grey.size(), 0, 0, cv::INTER_LINEAR);
    // Light multiplies, where the values are those of a camera and not shifted below 0.
    const double average = cv::mean(light, valid)[0];
    return range.least > range.most / 20 ? cv::Mat(values / cv::max(whole, range.least) * average)
                                         : cv::Mat(values - whole + average);
}

cv::Mat flattenedSlices(const cv::Mat& grey, const cv::Mat& sample, int slices, Progress& progress) {
    if (slices == 1)
        return flattened(grey, sample);
    const int height = grey.rows / slices;
    cv::Mat flat = newPixels(grey.size(), CV_32F);
    std::atomic<bool> changes = false;
    forEachIndex(0, slices, [&](int z) {
        progress.check();
        const cv::Range rows(z * height, (z + 1) * height);
        const cv::Mat even = cv::countNonZero(sample.rowRange(rows)) > 0
                                 ? flattened(grey.rowRange(rows), sample.rowRange(rows))
                                 : cv::Mat();
        (even.empty() ? grey.rowRange(rows) : even).convertTo(flat.rowRange(rows), CV_32F);
        if (!even.empty())
            changes = true;
    });
    return changes ? flat : cv::Mat();
}

bool surroundsInPlane(const cv::Mat& phase, const cv::Mat& sample, Progress& progress) {
    const cv::Mat rest = sample & ~phase;
    std::vector<MaskPart> parts = partsOf(rest, progress);
    std::ranges::stable_sort(parts, std::greater{}, &MaskPart::area);
    // The last tenth may be reflections and dust, far from the specimen.
    double left = 0.9 * cv::countNonZero(rest);
    std::size_t kept = 0;
    std::size_t runs = 0;
    for (; kept < parts.size() && left > 0; ++kept) {
        left -= parts[kept].area;
        runs += parts[kept].runs.size();
    }
    if (runs < 32)
        return false;
    const std::vector<cv::Point> hull = hullOf(std::span(parts).first(kept));

    // Measured on a coarse grid, which is enough and suits any size of image.
    const cv::Size cell(1 + sample.cols / 64, 1 + sample.rows / 64);
    std::vector<double> distances;
    double enclosed = 0;
    for (int y = 0; y < sample.rows; y += cell.height) {
        for (int x = 0; x < sample.cols; x += cell.width) {
            if (sample.at<std::uint8_t>(y, x) == 0)
                continue;
            distances.push_back(-cv::pointPolygonTest(hull, cv::Point(x, y), true));
            enclosed += distances.back() <= 0 && phase.at<std::uint8_t>(y, x) != 0 ? cell.area() : 0;
        }
    }
    const auto countBeyond = [&](double margin) {
        return std::ranges::count_if(distances, [&](double distance) { return distance > margin; });
    };
    // The pores that the border cuts lie outside the hull too, but only about as far as a pore is wide.
    const double meanChord = enclosed / static_cast<double>(runs);
    return 8 * countBeyond(0) > std::ssize(distances) && 12 * countBeyond(meanChord / 2) > std::ssize(distances);
}

} // namespace

Phases separatePhases(const cv::Mat& grey, const cv::Mat& sample, general::LevelRule rule, Objects objects, int slices,
                      Progress& progress) {
    Phases phases{zeroPixels(grey.size(), CV_8U)};
    const std::vector<float> some = someValues(grey, sample);
    if (some.empty() || grey.total() == 1)
        return phases;
    cv::Mat values = grey;
    Division division = divide(grey, sample, rule, progress);
    if (const cv::Mat flat = division.separation < 0.9 ? flattenedSlices(grey, sample, slices, progress) : cv::Mat();
        !flat.empty()) {
        const Division after = divide(flat, sample, rule, progress);
        const auto spreadOf = [](const std::vector<float>& all) { return quantile(all, 0.75) - quantile(all, 0.25); };
        // Where the light was all that varied, only noise is left.
        const bool wasOnlyLight =
            spreadOf(someValues(flat, sample)) < 0.6 * spreadOf(some) && general::cutsNoise(flat, sample, after.level);
        if (after.separation > division.separation + 0.06 || wasOnlyLight) {
            values = flat;
            division = after;
            phases.isFlattened = true;
        }
    }
    phases.level = division.level;
    if (general::cutsNoise(values, sample, division.level) || division.separation == 0) {
        const std::vector<float> noise = someValues(values, sample);
        const double middle = quantile(noise, 0.5);
        const double reach =
            std::max(5 * (quantile(noise, 0.84) - quantile(noise, 0.16)) / 2.0,
                     grey.depth() == CV_32F ? std::max<double>(1e-6 * std::abs(middle), FLT_MIN) : 0.5);
        const auto areaBeyond = [&](Objects side) {
            const cv::Mat beyond =
                general::maskAtLevel(values, side == Objects::Dark ? middle - reach : middle + reach, side) & sample;
            return cv::countNonZero(areaThreshold(beyond, 15, 0, {VoxelConnectivity::TwentySix, slices}, progress));
        };
        phases.hasOnePhase = true;
        phases.level = objects == Objects::Dark ? middle - reach : middle + reach;
        const int found = areaBeyond(objects);
        phases.wrongPolarity = areaBeyond(objects == Objects::Dark ? Objects::Bright : Objects::Dark) > 2 * found;
        phases.isBlank = !phases.wrongPolarity && found == 0;
    }
    phases.mask = general::maskAtLevel(values, phases.level, objects) & sample;
    return phases;
}

bool surroundsTheRest(const cv::Mat& phase, const cv::Mat& sample, int slices, Progress& progress) {
    const int height = phase.rows / slices;
    return std::ranges::all_of(std::set{slices / 4, slices / 2, 3 * slices / 4}, [&](int z) {
        const cv::Range rows(z * height, (z + 1) * height);
        return surroundsInPlane(phase.rowRange(rows), sample.rowRange(rows), progress);
    });
}

} // namespace gyxel::detection

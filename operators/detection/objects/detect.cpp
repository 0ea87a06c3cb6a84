#include "operators/detection/objects/detect.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/values/row_bands.h"
#include "operators/common/quantile.h"
#include "operators/detection/objects/edge_profile.h"
#include "operators/detection/objects/evidence.h"
#include "operators/detection/objects/parallel_edges.h"
#include "operators/detection/sample/grid_values.h"
#include "operators/general/histogram/automatic_level.h"
#include "operators/general/threshold/masks.h"
#include "operators/morphology/filters/erosion.h"

#include <opencv2/imgproc.hpp>

#include <cfloat>
#include <cmath>
#include <numbers>

namespace gyxel::detection {
namespace {

/// An object's pixels lie at least this many deviations of the noise above the background.
constexpr float noiseFloor = 4;

/// The mask of the pixels whose contrast exceeds so many deviations of the noise.
cv::Mat1b aboveNoise(const Evidence& evidence, float deviations, Progress& progress) {
    cv::Mat1b mask = newPixels(evidence.contrast.size(), CV_8U);
    forEachBand(mask.rows, 64, progress, [&](int begin, int end) {
        cv::Mat1f limits(1, evidence.noise.cols * blockSide);
        const float* noise = nullptr;
        for (int y = begin; y < end; ++y) {
            if (std::exchange(noise, evidence.noiseAlong(y)) != evidence.noiseAlong(y)) {
                for (int x = 0; x < evidence.noise.cols; ++x)
                    std::fill_n(limits[0] + x * blockSide, blockSide, deviations * noise[x]);
            }
            cv::compare(evidence.contrast.row(y), limits.colRange(0, mask.cols), mask.row(y), cv::CMP_GT);
        }
    });
    return mask;
}

/// The pixels above the noise, and above a share of the highest contrast nearby. One level for all objects would
/// enlarge the bright ones, and join them.
cv::Mat1b candidatePixels(const Evidence& evidence, const DetectionSettings& settings, Progress& progress) {
    cv::Mat1b mask = aboveNoise(evidence, settings.level ? 0 : noiseFloor, progress);
    const int radius = settings.shapes == Shapes::Compact ? 7 : 3;
    if (const auto [slices, voxel] = settings.slicing; slices > 1) {
        const morphology::LayeredElement ball(morphology::ballLayers(radius, voxel, slices), slices);
        const cv::Mat limits = morphology::dilate(evidence.contrast, ball, Border::Ignore, progress) * settings.edge;
        return cv::Mat(mask & (evidence.contrast > limits));
    }
    const morphology::Element disc = morphology::Element::disc(radius);
    forEachBand(mask.rows, 96, progress, [&](int begin, int end) {
        const cv::Range seen(std::max(begin - radius, 0), std::min(end + radius, mask.rows));
        Progress silent = Progress::silentPartOf(progress);
        const cv::Mat peaks = morphology::dilate(evidence.contrast.rowRange(seen), disc, Border::Ignore, silent);
        cv::Mat limits;
        cv::Mat isHigh;
        for (int y = begin; y < end; ++y) {
            peaks.row(y - seen.start).convertTo(limits, CV_32F, static_cast<float>(settings.edge));
            cv::compare(evidence.contrast.row(y), limits, isHigh, cv::CMP_GT);
            cv::bitwise_and(mask.row(y), isHigh, mask.row(y));
        }
    });
    return mask;
}

/// The level by the method's rule. Objects that are far brighter than most are first dimmed, so that they cannot move
/// it.
double findLevel(const Evidence& evidence, const cv::Mat1b& candidates, const DetectionSettings& settings,
                 Progress& progress) {
    const auto pixels = static_cast<int>(evidence.contrast.total());
    const int stride = std::max(std::clamp(pixels >> 15, 1, 7), pixels >> 20);
    std::vector<float> values;
    std::vector<float> objects;
    for (int y = 0; y < candidates.rows; ++y) {
        for (int x = y % stride; x < candidates.cols; x += stride) {
            if (evidence.sample(y, x) != 0)
                values.push_back(std::max(evidence.contrast(y, x), 0.0F));
            if (candidates(y, x) != 0)
                objects.push_back(evidence.contrast(y, x));
        }
    }
    if (objects.empty())
        return noiseFloor * cv::mean(evidence.noise)[0];
    const float cap = 6 * quantile(std::move(objects), 0.8);
    const double step = std::min(cap, std::ranges::max(values)) / 4095.0;
    cv::Mat bins;
    cv::Mat(values).reshape(1, 1).convertTo(bins, CV_16U, 1 / step);
    bins.setTo(4095, general::maskAtLevel(bins, 4095, Objects::Bright));
    return (general::automaticLevel(Image::grey(bins), general::ruleOf(settings.method), progress) + 0.5) * step;
}

cv::Mat1b maskAtLevel(const Evidence& evidence, double level, general::ThresholdMethod method, Progress& progress) {
    constexpr int localRadius = 25;
    const cv::Mat1f& contrast = evidence.contrast;
    if (method == general::ThresholdMethod::Local)
        return general::localThreshold(contrast, localRadius, 0, Objects::Bright, {}, evidence.slicing.count);
    if (method == general::ThresholdMethod::Hysteresis)
        return general::hysteresisMask(contrast, level, level / 2, Objects::Bright, progress, {},
                                       evidence.slicing.count);
    return general::maskAtLevel(contrast, level, Objects::Bright);
}

struct MeasuredPart {
    MaskPart part;
    /// In a volume, its largest section, in the coordinates of that slice.
    MaskPart section;
    EdgeProfile edge;
    float noise = 0;

    const MaskPart& flat() const { return section.area > 0 ? section : part; }
};

/// Sets the section of a part of joined slices, and gives its slice.
int takeLargestSection(MeasuredPart& measured, int height) {
    std::map<int, int> areas;
    for (const RowRun& run : measured.part.runs)
        areas[run.y / height] += run.end - run.begin;
    const auto [slice, area] = *std::ranges::max_element(areas, {}, [](const auto& entry) { return entry.second; });
    measured.section.area = area;
    for (const RowRun& run : measured.part.runs) {
        if (run.y / height == slice) {
            measured.section.runs.push_back({run.y % height, run.begin, run.end});
            measured.section.box |= cv::Rect(run.begin, run.y % height, run.end - run.begin, 1);
        }
    }
    return slice;
}

/// The objects of `mask` that have at least `smallest` pixels.
std::vector<MeasuredPart> measureParts(const cv::Mat1b& mask, const Evidence& evidence,
                                       const DetectionSettings& settings, Progress& progress) {
    const Components components(mask, Components::Phase::Object, evidence.byCorners(), progress);
    std::vector<MeasuredPart> parts;
    for (MaskPart& part : partsOf(components, mask.rows)) {
        if (part.area >= settings.smallest)
            parts.push_back({std::move(part)});
    }
    const int distance = cvRound(std::clamp(1 + 2 * settings.blur, 2.0, 1000.0));
    forEachBand(static_cast<int>(parts.size()), 16, progress, [&](int begin, int end) {
        for (MeasuredPart& each : std::span(parts).subspan(begin, end - begin)) {
            const cv::Range rows =
                evidence.rowsOf(evidence.isVolume() ? takeLargestSection(each, evidence.sliceHeight()) : 0);
            each.edge =
                edgeProfile(each.flat(), evidence.contrast.rowRange(rows), evidence.sample.rowRange(rows), distance);
            const cv::Point twiceMiddle = each.flat().box.tl() + each.flat().box.br() - cv::Point(1, 1);
            each.noise = evidence.noiseAlong(rows.start + twiceMiddle.y / 2)[twiceMiddle.x / 2 / blockSide];
        }
    });
    return parts;
}

/// Whether most of `mask` lies in objects of fewer than `smallest` voxels.
bool isMostlyFragments(const cv::Mat1b& mask, const Evidence& evidence, int smallest, Progress& progress) {
    const Components parts(mask, Components::Phase::Object, evidence.byCorners(), progress);
    return parts.count() >= 10 &&
           2.0 * cv::countNonZero(parts.keep(parts.cover(smallest), progress)) < cv::countNonZero(mask);
}

cv::Mat1b withoutBrightParts(const cv::Mat1b& mask, const Evidence& evidence, double level, Progress& progress) {
    const Components parts(mask, Components::Phase::Object, evidence.byCorners(), progress);
    std::vector<bool> isDim = parts.meet(general::maskAtLevel(evidence.contrast, level, Objects::Bright));
    isDim.flip();
    return parts.keep(isDim, progress);
}

/// The area over that of the convex hull.
double solidity(const MaskPart& part) {
    const std::vector<cv::Point> hull = hullOf({&part, 1});
    return part.area / (cv::contourArea(hull) + cv::arcLength(hull, true) / 4 + 1);
}

/// Adds to `mask` the dim candidates that are convex and have a sharp edge, unless they are much smaller than those
/// `found`.
void addDimObjects(cv::Mat1b& mask, const std::vector<MeasuredPart>& candidates, const std::vector<MeasuredPart>& found,
                   double level) {
    std::vector<float> areas(found.size());
    std::ranges::transform(found, areas.begin(),
                           [](const MeasuredPart& each) { return static_cast<float>(each.part.area); });
    const double leastArea = found.size() < 3 ? 0 : 0.5 * quantile(areas, 0.25);
    for (const MeasuredPart& each : candidates) {
        const auto& [part, section, edge, noise] = each;
        const bool isDim = edge.peak < 2 * level && edge.peak > 1.5 * noiseFloor * noise;
        const bool isSharp = edge.sharpness() >= 0.62 && edge.outer < 0.12 * edge.peak;
        if (isDim && isSharp && part.area >= leastArea && solidity(each.flat()) >= 0.93)
            part.paint(mask);
    }
}

/// Removes the parts of a plane that are far smaller, narrower and dimmer than the typical object, and gives their
/// number. That object is the one to which the median pixel belongs, so that many specks do not change it.
int removeDebris(std::vector<MeasuredPart>& found) {
    std::vector<const MeasuredPart*> bySize;
    double left = 0;
    for (const MeasuredPart& each : found) {
        bySize.push_back(&each);
        left += each.part.area / 2.0;
    }
    std::ranges::stable_sort(bySize, std::greater(), [](const MeasuredPart* each) { return each->part.area; });
    std::size_t typical = 0;
    while (typical < bySize.size() && (left -= bySize[typical]->part.area) > 0)
        ++typical;
    // One or two large objects may be the odd ones.
    typical = std::max<std::size_t>(typical, 2);
    if (typical >= bySize.size())
        return 0;
    const auto widthOf = [](const MaskPart& part) { return part.area / static_cast<double>(part.runs.size()); };
    const MeasuredPart model = *bySize[typical];
    return static_cast<int>(std::erase_if(found, [&](const MeasuredPart& each) {
        return each.part.area < model.part.area / 40 && widthOf(each.part) < widthOf(model.part) / 5 &&
               each.edge.peak < model.edge.peak / 2;
    }));
}

/// How many patches, too large for noise, lie a little above the background and are not in `mask`.
int countFaintPatches(const Evidence& evidence, const cv::Mat1b& mask, const DetectionSettings& settings,
                      Progress& progress) {
    const cv::Mat1b raised = aboveNoise(evidence, 2, progress);
    const Components patches(raised, Components::Phase::Object, evidence.byCorners().opposite(), progress);
    const double area = 80 * std::max(settings.blur * settings.blur, 1.0);
    const std::vector<bool> large =
        patches.cover(cvRound(std::min(evidence.isVolume() ? std::pow(area, 1.5) : area, 1e9)));
    const std::vector<bool> found = patches.meet(mask);
    // The model of the background is least sure in the corners.
    const std::vector<bool> atBorder = patches.touchBorder();
    int count = 0;
    for (int i = 0; i < patches.count(); ++i)
        count += large[i] && !found[i] && !atBorder[i] ? 1 : 0;
    return count;
}

/// Whether the contrast has two peaks where noise has one, as when faint objects leave little background to see.
bool hasTwoPeaks(const Evidence& evidence) {
    const std::vector<float> values = valuesOnGrid(evidence.sample, 256, [&](int y, int x) {
        return evidence.contrast(y, x) / std::max(evidence.noiseAlong(y)[x / blockSide], FLT_MIN);
    });
    // For normal noise this ratio is 2.44.
    const float inner = quantile(values, 0.75) - quantile(values, 0.25);
    return inner > 1 && quantile(values, 0.95) - quantile(values, 0.05) < 2.1 * inner;
}

} // namespace

Detection detectObjects(const cv::Mat& grey, const cv::Mat& sample, const DetectionSettings& settings,
                        Progress& progress) {
    if (settings.slicing.count > 1)
        checkMemory(20 * static_cast<double>(grey.total()), "finding the objects of this volume");
    Progress gathering(progress, 0, 0.5);
    const Evidence evidence = gatherEvidence(grey, sample, settings, gathering);
    gathering.report(1);

    const bool isCompact = settings.shapes == Shapes::Compact;
    const cv::Mat1b candidates = candidatePixels(evidence, settings, progress);
    Detection detection{.level = settings.level        ? *settings.level
                                 : settings.foundLevel ? *settings.foundLevel
                                                       : findLevel(evidence, candidates, settings, progress)};
    progress.report(0.7);

    cv::Mat1b aboveLevel = maskAtLevel(evidence, detection.level, settings.method, progress);
    aboveLevel &= candidates;
    std::vector<MeasuredPart> found = measureParts(aboveLevel, evidence, settings, progress);
    const bool isFragmented =
        evidence.isVolume() && isMostlyFragments(aboveLevel, evidence, settings.smallest, progress);
    aboveLevel.release();
    // Haze, and what the model of the background has missed, rise above the level with no edge. An object out of focus
    // has none either, but rises far higher.
    const auto lacksEdge = [&](const MeasuredPart& each) {
        const bool risesFar = each.edge.peak > 6 * std::max<double>(detection.level, 1.5 * noiseFloor * each.noise);
        return (each.edge.inner - each.edge.outer < 4.5 * each.noise && !risesFar) ||
               (each.edge.sharpness() < 0.1 && each.edge.inner < 2 * detection.level);
    };
    std::vector<MeasuredPart> dim;
    if (isCompact && !settings.level) {
        std::erase_if(found, lacksEdge);
        detection.debris = evidence.isVolume() ? 0 : removeDebris(found);
        dim = measureParts(withoutBrightParts(candidates, evidence, 3 * detection.level, progress), evidence, settings,
                           progress);
    }
    cv::Mat1b mask = zeroPixels(grey.size(), CV_8U);
    for (const MeasuredPart& each : found)
        each.part.paint(mask);
    addDimObjects(mask, dim, found, detection.level);
    progress.report(0.9);

    const auto count = static_cast<int>(found.size());
    // Smoothing across slices lowers the noise further, and so would let fainter objects pass without a warning.
    const double acrossSlices = 2 * std::sqrt(std::numbers::pi) * settings.blur / settings.slicing.voxel.z;
    const double gain = evidence.isVolume() ? std::sqrt(std::max(acrossSlices, 1.0)) : 1;
    const auto mostAreBelow = [&](float deviations) {
        const auto isBelow = [&](const MeasuredPart& each) {
            return each.edge.peak < static_cast<float>(gain) * deviations * each.noise;
        };
        return 2 * std::ranges::count_if(found, isBelow) >= count;
    };
    detection.levelInNoise = settings.level && *settings.level < 2.5 * cv::mean(evidence.noise)[0];
    detection.wrongPolarity = evidence.wrongPolarity;
    // Fibres may cover any share of the picture, so only their shape tells on which side they are.
    if (!isCompact && !evidence.isVolume() && !settings.foundLevel && !detection.wrongPolarity)
        detection.wrongPolarity =
            sideOfFibres(grey, evidence.sample, progress).value_or(settings.objects) != settings.objects;
    if (!settings.level && !settings.foundLevel && !detection.wrongPolarity && mostAreBelow(4 * noiseFloor))
        detection.tooFaint = (count > 0 && mostAreBelow(2 * noiseFloor)) ||
                             12 * countFaintPatches(evidence, mask, settings, progress) > count ||
                             (count == 0 && hasTwoPeaks(evidence));
    detection.tooSmall =
        evidence.isVolume() ? count > 0 && isFragmented : evidence.specks >= 10 && evidence.specks > 2 * count;
    detection.mask = mask;
    detection.contrast = evidence.contrast;
    forEachRowBand(detection.contrast, [&](cv::Range rows) {
        cv::Mat band = detection.contrast.rowRange(rows);
        cv::max(band, 0, band);
    });
    return detection;
}

} // namespace gyxel::detection

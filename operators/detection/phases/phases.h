#pragma once

#include "operators/general/threshold/methods.h"

namespace gyxel::detection {

struct Phases {
    /// The pixels of the phase that was asked for.
    cv::Mat mask;
    double level = 0;
    /// Whether uneven light was taken out first. The level then holds where the light is average.
    bool isFlattened = false;
    /// Whether the image is one material under noise, so that only what stands out of that noise is marked.
    bool hasOnePhase = false;
    /// Whether, in that case, more stands out on the other side.
    bool wrongPolarity = false;
    /// Whether nothing but single specks stands out on either side.
    bool isBlank = false;
};

/// Divides the pixels of `sample` into two phases, such as pores and solid, at the level of `rule`. The result is that
/// of `threshold`, unless there are far outliers, which are left out of the level; or a smooth change of the light,
/// whose removal separates the phases clearly better; or no second phase that the rule can find.
/// In joined `slices`, the light of each is evened out alone.
Phases separatePhases(const cv::Mat& grey, const cv::Mat& sample, general::LevelRule rule, Objects objects, int slices,
                      Progress& progress);

/// Whether `phase`, a mask, surrounds the rest of `sample` as air surrounds a specimen: an eighth of the sample lies
/// outside the convex hull of the rest, and much of that farther out than its pores explain. In joined `slices`, three
/// of them must agree.
bool surroundsTheRest(const cv::Mat& phase, const cv::Mat& sample, int slices, Progress& progress);

} // namespace gyxel::detection

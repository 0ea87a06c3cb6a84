#pragma once

#include "core/base/progress.h"
#include "operators/common/joined_slices.h"
#include "operators/general/threshold/methods.h"

#include <optional>

namespace gyxel::detection {

enum class Shapes {
    Compact, ///< Cells and particles. A dim one with a sharp edge is kept even below the level that was found.
    Fibres,  ///< They may cover the whole image.
};

struct DetectionSettings {
    Shapes shapes = Shapes::Compact;
    Objects objects = Objects::Bright;
    general::ThresholdMethod method = general::ThresholdMethod::Li;
    /// The least contrast of an object. Without it, `method` finds one.
    std::optional<double> level;
    double blur = 1;
    double background = 60;
    /// An object ends where its contrast falls to this share of the highest nearby.
    double edge = 0.4;
    int smallest = 15;
    Slicing slicing;
    /// What `method` found in the large image of which this is a tile. Nothing is then checked for mistakes.
    std::optional<double> foundLevel;
};

struct Detection {
    cv::Mat mask;
    /// How far the smoothed image lies from its background, toward the objects; never negative. float32.
    cv::Mat contrast;
    double level = 0;
    /// How many small, dim parts were left out.
    int debris = 0;

    // What may make the result wrong.
    bool wrongPolarity = false;
    bool levelInNoise = false;
    bool tooFaint = false;
    bool tooSmall = false;
};

/// The objects of one grey page, or of the joined slices of a volume, that stand out of the background and its noise.
/// Only the pixels of `sample` that are numbers take part. docs/detection.md gives the method.
Detection detectObjects(const cv::Mat& grey, const cv::Mat& sample, const DetectionSettings& settings,
                        Progress& progress);

} // namespace gyxel::detection

#pragma once

#include "core/base/progress.h"
#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace gyxel {

/// The connectivity that the background takes when the objects have `objects`.
constexpr Connectivity opposite(Connectivity objects) {
    return objects == Connectivity::Eight ? Connectivity::Four : Connectivity::Eight;
}

/// Some sides of an image's border.
struct Sides {
    bool left = true;
    bool top = true;
    bool right = true;
    bool bottom = true;
};

/// The connected components of one phase of a uint8 mask, held as runs along its rows.
/// They are numbered from 0, in raster order of their first pixels. Linear time; 12 bytes a run.
class Components {
public:
    enum class Phase { Object, Background };

    /// The pixels from `begin` to `end` − 1.
    struct Run {
        int begin;
        int end;
        int component;
    };

    Components(const cv::Mat& mask, Phase phase, Connectivity connectivity, Progress& progress);

    int count() const { return count_; }
    std::span<const Run> row(int y) const { return {runs_.data() + rowStarts_[y], runs_.data() + rowStarts_[y + 1]}; }

    /// For each component, whether it has at least `area` pixels.
    std::vector<bool> cover(int area) const;
    /// For each component, whether it has a pixel in the outermost row or column of one of `sides`.
    std::vector<bool> touchBorder(Sides sides = {}) const;
    /// For each component, whether `marker`, a uint8 mask, has a pixel of the same phase in it.
    std::vector<bool> meet(const cv::Mat& marker) const;

    /// int32 labels from 1, with 0 on the other phase.
    cv::Mat labels(Progress& progress) const;
    /// The mask, in which every component that is not `kept` is changed to the other phase.
    cv::Mat keep(const std::vector<bool>& kept, Progress& progress) const;

private:
    void joinToRowAbove(int y, Connectivity connectivity);

    cv::Size size_;
    Phase phase_;
    std::vector<int> rowStarts_;
    std::vector<Run> runs_;
    int count_ = 0;
};

} // namespace gyxel

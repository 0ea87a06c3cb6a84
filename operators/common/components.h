#pragma once

#include "core/base/progress.h"
#include "operators/common/adjacency.h"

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
    /// The first and the last slice of a volume.
    bool front = true;
    bool back = true;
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

    Components(const cv::Mat& mask, Phase phase, Adjacency adjacency, Progress& progress)
        : Components(std::span(&mask, 1), phase, adjacency, progress) {}
    /// The same for a mask that comes in parts of one size, such as slices. Rows and results are those of the parts
    /// joined.
    Components(std::span<const cv::Mat> parts, Phase phase, Adjacency adjacency, Progress& progress);

    int count() const { return count_; }
    std::span<const Run> row(int y) const { return {runs_.data() + rowStarts_[y], runs_.data() + rowStarts_[y + 1]}; }

    /// For each component, whether it has at least `area` pixels.
    std::vector<bool> cover(int area) const;
    /// For each component, whether it has a pixel in the outermost row, column or slice of one of `sides`.
    std::vector<bool> touchBorder(Sides sides = {}) const;
    /// For each component, whether `marker`, a uint8 mask, has a pixel of the same phase in it.
    std::vector<bool> meet(const cv::Mat& marker) const;

    /// int32 labels from 1, with 0 on the other phase.
    cv::Mat labels(Progress& progress) const;
    /// The mask, in which every component that is not `kept` is changed to the other phase.
    cv::Mat keep(const std::vector<bool>& kept, Progress& progress) const;

private:
    /// Joins the runs of row `y` to their neighbours in those earlier rows that lie within `rows`.
    void joinToEarlierRows(int y, cv::Range rows);
    /// Runs are joined if they overlap when one is `slack` pixels longer at each end.
    void joinRows(int earlier, int y, int slack);
    int sliceHeight() const { return size_.height / adjacency_.slices(); }
    cv::Mat newResult(int type) const;

    cv::Size size_;
    Phase phase_;
    Adjacency adjacency_;
    std::vector<int> rowStarts_;
    std::vector<Run> runs_;
    int count_ = 0;
};

} // namespace gyxel

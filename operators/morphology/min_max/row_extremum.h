#pragma once

#include "operators/morphology/min_max/row_kernel.h"

#include <opencv2/core/mat.hpp>

#include <span>

namespace gyxel::morphology {

/// A rectangle of samples with its top left at `corner`. The rest of the plane holds the neutral value.
struct Patch {
    cv::Mat samples;
    cv::Point corner;
};

/// The minimum or maximum of rows of one type. It hides type and direction from the algorithms built on it.
class RowExtremum {
public:
    /// For levels of an OpenCV `depth`, or for floats with no NaN.
    static RowExtremum ofLevels(Extremum extremum, int depth);
    RowExtremum(Extremum extremum, Lanes lanes);

    std::ptrdiff_t sampleBytes() const { return lanes_ >= Lanes::Int32 ? 4 : lanes_ == Lanes::UInt16 ? 2 : 1; }

    /// See `RowKernel`.
    void operator()(std::uint8_t* out, std::span<const std::uint8_t* const> rows, int samples) const {
        kernel_(out, rows.data(), rows.size(), samples);
    }
    void into(std::uint8_t* out, const std::uint8_t* other, int samples) const;
    /// Writes the value that changes no extremum.
    void fillNeutral(std::uint8_t* out, int samples) const;
    /// Copies the plane of `source` from `start` rightwards.
    void load(std::uint8_t* out, const Patch& source, cv::Point start, int samples) const;

private:
    Extremum extremum_;
    Lanes lanes_;
    RowKernel kernel_;
};

} // namespace gyxel::morphology

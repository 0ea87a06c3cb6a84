#pragma once

#include "core/values/metric.h"

#include <opencv2/core/mat.hpp>

#include <vector>

namespace gyxel::morphology {

/// The offsets (x, y) of one row, from `left` to `right` inclusive.
struct Chord {
    int y = 0;
    int left = 0;
    int right = 0;

    int length() const { return right - left + 1; }
    auto operator<=>(const Chord&) const = default;
};

/// A flat structuring element: a set of offsets from its origin, held as chords in raster order.
class Element {
public:
    static constexpr double maxRadius = 10000;

    /// `chords` may come in any order, and may overlap.
    explicit Element(std::vector<Chord> chords);
    /// The non-zero pixels of a uint8 mask, with the origin at (⌊w/2⌋, ⌊h/2⌋). An empty mask is an `Error`.
    static Element fromMask(const cv::Mat& mask);

    /// x² + y² ≤ r².
    static Element disc(double radius);
    /// |x| ≤ r and |y| ≤ r.
    static Element square(double radius);
    /// |x| + |y| ≤ r.
    static Element diamond(double radius);
    /// The square without its corners beyond |x| + |y| ≤ r√2, rounded to the nearest integer.
    static Element octagon(double radius);
    /// The 8-connected digital segment, symmetric about the origin, whose ends are the pixels nearest to `radius` in
    /// the direction `degrees`.
    static Element line(double radius, double degrees);
    /// The pixels within `radius` pixel widths under `metric`, which must be a distance.
    static Element ball(const Metric& metric, double radius);

    const std::vector<Chord>& chords() const { return chords_; }
    bool empty() const { return chords_.empty(); }
    /// The smallest rectangle of offsets that holds the element.
    cv::Rect bounds() const { return bounds_; }

    /// Every offset negated.
    Element reflected() const;
    Element shifted(cv::Point move) const;
    /// Without the offsets that cannot join two pixels of an image of that size.
    Element clipped(cv::Size image) const;
    /// A mask of odd size with the origin in its middle, which `fromMask` reads back.
    cv::Mat toMask() const;

    bool operator==(const Element&) const = default;

private:
    std::vector<Chord> chords_;
    cv::Rect bounds_;
};

} // namespace gyxel::morphology

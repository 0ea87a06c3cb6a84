#pragma once

#include "core/files/arrays/sample_format.h"
#include "core/files/reader/image_reader.h"

#include <span>

namespace gyxel {

/// What one dimension of a stored array means. `Colour` runs through red, green, blue and perhaps alpha.
enum class ArrayAxis { X, Y, Z, Channel, Frame, Colour };

/// A number for each axis.
struct ArrayIndex {
    std::array<std::int64_t, 6> values{};

    std::int64_t& operator[](ArrayAxis axis) { return values[static_cast<std::size_t>(axis)]; }
    std::int64_t operator[](ArrayAxis axis) const { return values[static_cast<std::size_t>(axis)]; }
};

struct ArrayDimension {
    ArrayAxis axis;
    std::int64_t length;
};

/// Where the samples of a contiguous array lie.
struct ArrayShape {
    /// The fastest dimension comes first. Throws `Error` for an empty array, one beyond 2^56 samples, and an axis that
    /// two dimensions of more than one sample share.
    explicit ArrayShape(std::span<const ArrayDimension> dimensions);

    ArrayIndex lengths{{1, 1, 1, 1, 1, 1}};
    /// From one sample to the next along each axis, in samples.
    ArrayIndex steps;
    std::int64_t sampleCount = 1;
};

/// Sets the size, the type and the axes of `series`. Channels keep their names if there is one for each. Throws `Error`
/// for sizes that no image can have.
void describeArray(const ArrayShape& shape, SampleFormat format, ImageSeries& series);

/// The calibration for the spacings along x, y and z, of which 0 is not stated. With no `unit`, spacings of 1 mean
/// pixels, and others get the unit "unit" and a note.
Calibration calibrationFromSpacings(cv::Point3d spacings, std::string_view unit, ReadDiagnostics& diagnostics);

/// Gives the dimensions of an array that names no axes, slowest first, their axes. It tells of each choice.
std::vector<ArrayAxis> axesOfPlainArray(std::span<const std::int64_t> lengths, ReadDiagnostics& diagnostics);

} // namespace gyxel

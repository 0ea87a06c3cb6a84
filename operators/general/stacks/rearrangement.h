#pragma once

#include "core/values/image.h"

#include <array>
#include <optional>

namespace gyxel::general {

// Nothing here copies pixels, unless a sample type must widen.

/// The lengths of the axes, in the order channels, slices, frames.
using AxisLengths = std::array<std::optional<int>, 3>;
/// Indices into `AxisLengths`, from the axis that changes fastest from page to page to the slowest.
using AxisOrder = std::array<int, 3>;

/// `image` with its pages taken as axes of the given lengths in `order`, and sorted into the usual order.
/// An axis with no given length keeps its own, except for one that takes the remaining pages: the first of slices,
/// frames and channels for which they divide evenly. Throws an `Error` if the lengths do not fit the page count.
Image withAxisLengths(const Image& image, const AxisLengths& lengths, AxisOrder order);

/// The pages at one slice or one frame, counted from 0. The other axes stay.
Image sliceOf(const Image& image, int slice);
Image frameOf(const Image& image, int frame);

/// The axes of two stacks put one after the other: the slices add up if neither has frames, and otherwise the frames.
/// Nothing if the other axes differ.
std::optional<Axes> concatenatedAxes(const Axes& first, const Axes& second);
/// The pages of two images of one size, as a plain stack in the wider sample type. It is grey if their kinds differ.
Image concatenated(const Image& first, const Image& second);

} // namespace gyxel::general

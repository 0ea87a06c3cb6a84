#pragma once

#include <string>
#include <vector>

namespace gyxel {

/// Where a page lies on each axis, counted from 0.
struct Position {
    int channel = 0;
    int slice = 0;
    int frame = 0;

    bool operator==(const Position&) const = default;
};

/// What the pages of a stack are. The channel changes fastest, then the slice (z), then the frame (time).
struct Axes {
    /// The name of each channel. Empty stands for one channel with no name.
    std::vector<std::string> channels;
    int slices = 1;
    int frames = 1;
    /// Whether the slices of each channel and frame form one image in three dimensions. Needs two slices or more.
    bool isVolume = false;

    /// A stack that says nothing about its pages: they are slices.
    static Axes plain(int pages) { return {.slices = pages}; }

    int channelCount() const { return channels.empty() ? 1 : static_cast<int>(channels.size()); }
    int pageCount() const { return channelCount() * slices * frames; }
    Position positionOf(int page) const;
    /// An axis of length 1 serves every position on it.
    int pageAt(Position position) const;
    /// The page that serves page `page` of `common`, which `commonAxes` made of these axes and others.
    int pageServing(const Axes& common, int page) const;

    /// The channels and frames alone: one page for each volume.
    Axes withoutSlices() const { return {channels, 1, frames}; }

    /// "2 channels, 4 slices, 3 frames", or "1 page".
    std::string describe() const;
    /// "channel GFP, slice 2": the axes that vary, counted from 1.
    std::string describePosition(int page) const;

    bool operator==(const Axes&) const = default;
};

/// The axes of what is computed from several inputs. An input that lacks an axis serves all of it. A stack that states
/// no frames and has as many pages as another is paired with it page by page, since many files do not state their
/// axes. Throws an `Error` if an axis has two lengths.
Axes commonAxes(const std::vector<Axes>& inputs);

} // namespace gyxel

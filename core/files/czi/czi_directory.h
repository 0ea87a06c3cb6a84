#pragma once

#include "core/files/bytes/byte_view.h"
#include "core/values/axes.h"

#include <opencv2/core/types.hpp>

#include <array>

// A CZI file is a chain of segments. Its pixels lie in subblocks, each a tile of one plane.

namespace gyxel {

/// The dimensions that tell separate images apart: scene, block, view, illumination, rotation and phase.
inline constexpr std::string_view cziSeriesDimensions = "SBVIRH";
using CziSeriesKey = std::array<int, cziSeriesDimensions.size()>;

struct CziSubblock {
    /// Of its segment.
    std::uint64_t offset = 0;
    int pixelType = 0;
    int compression = 0;
    bool isInPyramid = false;
    /// In the pixels of the full size.
    cv::Rect area;
    cv::Size storedSize;
    /// As stored; it need not count from 0.
    Position position;
    /// Where tiles overlap, the one with the higher index is on top.
    int tile = 0;
    CziSeriesKey series{};
};

struct CziSubblockContent {
    std::string_view pixels;
    std::string_view attachment;
};

// All of these throw `Error` for a file that is damaged or not supported.

std::vector<CziSubblock> readCziDirectory(const ByteView& file);
CziSubblockContent cziContent(const ByteView& file, const CziSubblock& subblock);
/// Empty if there is none.
std::string_view cziXml(const ByteView& file);
/// The time of each frame in seconds, as numbers of 8 bytes. Empty if there are none.
ByteView cziTimeStamps(const ByteView& file);

} // namespace gyxel

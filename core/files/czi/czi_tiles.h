#pragma once

#include "core/files/czi/czi_directory.h"
#include "core/files/strided/strided_plane.h"

namespace gyxel {

struct CziPixelType {
    SampleFormat format;
    /// 1 for grey. Colour is stored as blue, green, red and perhaps alpha.
    int samples;
};

/// Throws `Error` if the pixel type or the compression cannot be read.
CziPixelType cziPixelType(const CziSubblock& subblock);

struct CziTile {
    /// Grey or RGB.
    cv::Mat pixels;
    /// Not zero where the pixels count. Empty if all do.
    cv::Mat valid;
};

/// `box` is in the stored pixels of the subblock. Throws `Error`. Several threads may call it.
CziTile readCziTile(const ByteView& file, const CziSubblock& subblock, cv::Rect box);

} // namespace gyxel

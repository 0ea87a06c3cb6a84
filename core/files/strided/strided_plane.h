#pragma once

#include "core/files/arrays/sample_format.h"
#include "core/files/read_diagnostics.h"

namespace gyxel {

/// Samples that are not compressed, and lie a fixed number of bytes apart.
struct StridedPlane {
    ByteView bytes;
    /// The byte order is that of `bytes`.
    SampleFormat format;
    /// Where the first pixel has its grey value, or its red, green and blue.
    std::vector<std::uint64_t> offsets = {0};
    std::uint64_t pixelStep = 1;
    std::uint64_t rowStep = 1;
};

/// The stored values in `box`, in the narrowest sample type that holds them. No byte outside the box is touched.
/// Throws `Error`, before it allocates, if the box reaches beyond the bytes.
cv::Mat readBox(const StridedPlane& plane, cv::Rect box, ReadDiagnostics& diagnostics);

} // namespace gyxel

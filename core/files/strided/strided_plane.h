#pragma once

#include "core/files/bytes/byte_view.h"
#include "core/files/read_diagnostics.h"
#include "core/values/pixels.h"

namespace gyxel {

enum class StoredType { UInt8, Int8, UInt16, Int16, UInt32, Int32, UInt64, Int64, Float16, Float32, Float64 };

int bytesPerSample(StoredType type);
/// The type after reading, unless wide integers have to become float32.
SampleType typeAfterReading(StoredType type);

/// Samples that are not compressed, and lie a fixed number of bytes apart.
struct StridedPlane {
    ByteView bytes;
    StoredType type = StoredType::UInt8;
    /// Where the first pixel has its grey value, or its red, green and blue.
    std::vector<std::uint64_t> offsets = {0};
    std::uint64_t pixelStep = 1;
    std::uint64_t rowStep = 1;
};

/// The stored values in `box`, in the narrowest sample type that holds them. No byte outside the box is touched.
/// Throws `Error`, before it allocates, if the box reaches beyond the bytes.
cv::Mat readBox(const StridedPlane& plane, cv::Rect box, ReadDiagnostics& diagnostics);

} // namespace gyxel

#pragma once

#include "core/files/arrays/box_pages.h"

namespace gyxel {

/// What a header says about an array that is stored in one piece, or in equal pieces in several files.
struct StoredArray {
    enum class Encoding { Raw, Deflated, Text };
    /// For `skippedBytes`: the samples are the last bytes of their file.
    static constexpr std::int64_t atEnd = -1;

    SampleFormat format;
    /// The fastest comes first.
    std::vector<ArrayDimension> dimensions;
    Encoding encoding = Encoding::Raw;
    /// As the header names them. With none, the data are in the header's file.
    std::vector<std::string> dataFiles;
    /// In each file, these bytes and then these lines come before the data.
    std::uint64_t headerBytes = 0;
    std::int64_t headerLines = 0;
    /// These come before the samples, once the data are inflated.
    std::int64_t skippedBytes = 0;
    Rescale rescale;
    /// All but what `describeArray` sets.
    ImageSeries series;
    ReadDiagnostics diagnostics;
};

/// A box of raw data costs only its own rows; deflated data are decoded up to the box's last plane. Throws `Error` if
/// the files are too short for the stated size.
std::unique_ptr<ImageReader> openStoredArray(const InputFile& file, StoredArray array);

/// The samples of `pages` as they lie in memory, row after row.
void writeRawPages(std::span<const cv::Mat> pages, std::ostream& file);

} // namespace gyxel

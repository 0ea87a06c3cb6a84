#pragma once

#include "core/files/tags/tiff_metadata.h"
#include "core/files/tiff/tiff_samples.h"

// Which pages of a TIFF make up its image, and where each lies on the axes.

namespace gyxel {

/// Where one channel of one slice and frame is stored.
struct TiffPlane {
    /// An index into the pages of a level, and a channel of that page.
    int page = 0;
    int channel = 0;
    /// Where the pixels start, for a page with no directory of its own; else 0.
    std::uint64_t rawOffset = 0;
};

/// The pages of each level. Level 0 has all pages of the first page's size, except those marked as reduced.
std::vector<std::vector<TiffLayout>> findTiffLevels(TiffHandle& tiff, const std::vector<TagDirectory>& directories,
                                                    const TiffMetadata& metadata, ReadDiagnostics& diagnostics);
/// The directories of the reduced copies of the current page.
std::vector<std::uint64_t> subDirectories(const TiffHandle& tiff);
/// Whether `small` can be `full` at a lower level of a pyramid.
bool isReducedCopy(const TiffLayout& small, const TiffLayout& full);
/// The planes in the order of the file. The first page must be the current one. MetaMorph, and ImageJ beyond 4 GiB,
/// write only one directory, and the pixels of all `rawCount` pages follow each other.
std::vector<TiffPlane> listTiffPlanes(const TiffHandle& tiff, const std::vector<TiffLayout>& pages, int rawCount,
                                      bool fromImageJ);
/// Puts `planes` in the order of an image's pages, and returns as much of the stated axes as fits their number.
Axes arrangeTiffPlanes(std::vector<TiffPlane>& planes, const std::vector<TiffLayout>& pages,
                       const TiffMetadata& metadata, int planesPerPage, ReadDiagnostics& diagnostics);
/// Reads `box` of a page with no directory of its own, which is laid out like `first`.
cv::Mat readRawTiffPage(const TiffHandle& tiff, const TiffLayout& first, std::uint64_t offset, cv::Rect box);

} // namespace gyxel

#pragma once

#include "core/files/reader/image_reader.h"
#include "core/files/tags/directory.h"
#include "core/files/tags/xml.h"

// OME and Micro-Manager say where each plane lies: on which page, and in which file of a set.

namespace gyxel {

struct PlaneLocation {
    /// An index into `SeriesDescription::files`; -1 for a plane that was not recorded.
    int file = -1;
    /// The number of the page, or the offset of its pixels.
    std::uint32_t page = 0;
};

struct DescribedSeries {
    /// `levels` holds the stated size, or nothing. The channels are those of the pages, so RGB counts once.
    ImageSeries series;
    /// In the order of the pages of an image.
    std::vector<PlaneLocation> planes;
};

struct SeriesDescription {
    /// The names of the files. The first stands for the file that was opened.
    std::vector<std::string> files;
    std::vector<DescribedSeries> series;
    bool locatesByOffset = false;
    /// How many planes `addSeries` has made.
    double planeCount = 0;

    /// Adds a series whose planes are all missing. Throws `Error` if the description has too many.
    DescribedSeries& addSeries(ImageSeries described);
};

/// The file that was opened.
struct OpenedTiff {
    std::string name;
    /// As its own OME-XML states it, or empty.
    std::string uuid;
    /// Whether the OME-XML comes from this file, and not from a companion.
    bool holdsDescription = true;
    int samplesPerPixel = 1;
};

/// Throws `Error` if the document contradicts itself.
SeriesDescription readOme(const XmlElement& root, const OpenedTiff& opened);
/// The OME-XML for a TIFF whose pages are those of `image`.
std::string writeOme(const Image& image);

/// By the index map of one file of a Micro-Manager stack; no series for any other file.
SeriesDescription readMicroManagerStack(const std::vector<TagDirectory>& pages);
bool isNdTiff(const TagDirectory& tags);
/// By the bytes of NDTiff.index, and of display_settings.txt if there are any. `name` is the opened file's.
SeriesDescription readNdTiff(const TagDirectory& tags, const std::string& name, std::string_view index,
                             std::string_view displaySettings);

} // namespace gyxel

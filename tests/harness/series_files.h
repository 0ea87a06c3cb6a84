#pragma once

#include "core/files/atomic_file.h"
#include "core/files/value_file.h"

namespace gyxel::test {

/// Writes the pages of `image` as an OME-TIFF whose root element holds `elements`.
inline void writeOmeDescribed(const std::filesystem::path& path, const Image& image, const std::string& elements) {
    const std::string xml = "<OME>" + elements + "</OME>" + '\0';
    // A long name makes room in the description for ours.
    std::string file = packValue(image.withAxes({{std::string(xml.size(), 'x')}, image.pageCount()}));
    writeBytes(path, file.replace(file.find("ImageJ="), xml.size(), xml));
}

/// Writes an OME-TIFF in which each page of `image` is a series of its own, named "well 1", "well 2" and so on.
inline void writeSeries(const std::filesystem::path& path, const Image& image) {
    std::string elements;
    for (int page = 0; page < image.pageCount(); ++page)
        elements += "<Image Name='well " + std::to_string(page + 1) + "'><Pixels/></Image>";
    writeOmeDescribed(path, image, elements);
}

} // namespace gyxel::test

#include "core/files/tiff/tiff_samples.h"

#include "core/files/bytes/byte_view.h"
#include "core/files/reader/pixel_rules.h"

#include <opencv2/core.hpp>

#include <cmath>

namespace gyxel {
namespace {

/// Whether the page is left to libtiff's own conversion to 8-bit RGB.
bool needsLibraryConversion(const TiffLayout& layout) {
    if (layout.photometric == PHOTOMETRIC_YCBCR)
        return layout.compression != COMPRESSION_JPEG || layout.planar;
    return layout.photometric > PHOTOMETRIC_SEPARATED;
}

cv::Mat convertedColours(const TiffHandle& tiff, const TiffLayout& layout) {
    if (std::array<char, 1024> reason{}; !TIFFRGBAImageOK(tiff.get(), reason.data()))
        refuseUnsupported("TIFF colour space " + std::to_string(layout.photometric));
    cv::Mat packed = newPixels(layout.size, CV_8UC4);
    // Asking for the file's own orientation leaves the rows as they are stored.
    const int orientation = tiff.field<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
    tiff.require(TIFFReadRGBAImageOriented(tiff.get(), packed.cols, packed.rows, packed.ptr<std::uint32_t>(),
                                           orientation, 1) == 1);
    cv::Mat colour = newPixels(layout.size, CV_8UC3);
    std::transform(packed.ptr<std::uint32_t>(), packed.ptr<std::uint32_t>() + packed.total(), colour.ptr<cv::Vec3b>(),
                   [](std::uint32_t pixel) { return cv::Vec3i(TIFFGetR(pixel), TIFFGetG(pixel), TIFFGetB(pixel)); });
    return colour;
}

/// The colours have 8 bits, unless the indices are wider.
cv::Mat colourMapOf(const TiffHandle& tiff, const TiffLayout& layout) {
    std::uint16_t* red = nullptr;
    std::uint16_t* green = nullptr;
    std::uint16_t* blue = nullptr;
    if (layout.depth() > CV_16U || !TIFFGetField(tiff.get(), TIFFTAG_COLORMAP, &red, &green, &blue))
        refuseDamaged("its palette is missing");
    cv::Mat_<cv::Vec3w> map(1 << layout.bits, 1);
    for (int i = 0; i < map.rows; ++i)
        map(i) = {red[i], green[i], blue[i]};
    if (layout.bits > 8)
        return map;
    // Some old programs put 8-bit colours into the 16-bit table.
    const bool scaled = cv::norm(map, cv::NORM_INF) > 255;
    cv::Mat narrow;
    map.convertTo(narrow, CV_8U, scaled ? 1 / 256.0 : 1, scaled ? -127.5 / 256 : 0);
    return narrow;
}

cv::Mat interleaved(const std::vector<cv::Mat>& planes) {
    if (planes.size() == 1)
        return planes.front();
    cv::Mat all;
    cv::merge(planes, all);
    return all;
}

std::vector<cv::Mat> separated(const std::vector<cv::Mat>& planes) {
    std::vector<cv::Mat> each;
    if (planes.front().channels() == 1)
        return planes;
    cv::split(planes.front(), each);
    return each;
}

/// Whether the samples are those of one pixel of `colours` components, with or without alpha.
bool hasComponents(const TiffLayout& layout, int colours) {
    return layout.samples == colours || (layout.samples == colours + 1 && layout.hasAlpha);
}

bool hasInks(const TiffLayout& layout) {
    return layout.photometric == PHOTOMETRIC_SEPARATED && hasComponents(layout, 4);
}

bool hasRgbSpace(const TiffLayout& layout) {
    return layout.photometric == PHOTOMETRIC_RGB || layout.photometric == PHOTOMETRIC_YCBCR;
}

} // namespace

bool TiffLayout::isColour() const {
    return needsLibraryConversion(*this) || photometric == PHOTOMETRIC_PALETTE || hasInks(*this) ||
           (hasRgbSpace(*this) && hasComponents(*this, 3));
}

int TiffLayout::channels() const {
    return isColour() || (!hasRgbSpace(*this) && hasComponents(*this, 1)) ? 1 : samples;
}

std::vector<cv::Mat> readTiffPage(TiffHandle& tiff, const TiffLayout& layout, cv::Rect box, PageStore& store,
                                  ReadDiagnostics& diagnostics) {
    tiff.select(layout.directory);
    if (layout.isSparse)
        diagnostics.note("Some tiles or strips of the file were never written; their pixels are 0.");
    if (needsLibraryConversion(layout))
        return {convertedColours(tiff, layout)(box).clone()};
    std::vector<cv::Mat> planes = decodeTiffSamples(tiff, layout, box, store);
    if (layout.photometric == PHOTOMETRIC_PALETTE) {
        if (layout.samples > 1)
            diagnostics.note("The alpha channel beside the palette was left out.");
        return {lookUp(separated(planes).front(), colourMapOf(tiff, layout))};
    }
    for (cv::Mat& plane : planes) {
        if (layout.bits < 8 && plane.depth() == CV_8U)
            plane.convertTo(plane, -1, 255.0 / ((1 << layout.bits) - 1));
    }
    if (layout.photometric == PHOTOMETRIC_MINISWHITE) {
        planes = separated(planes);
        planes.front().convertTo(planes.front(), -1, -1, layout.format == SAMPLEFORMAT_INT ? -1 : layout.white());
    }
    planes = layout.channels() == 1 ? std::vector{interleaved(planes)} : separated(planes);
    if (hasInks(layout))
        planes = {rgbFromInk(planes.front(), layout.white(), diagnostics)};
    for (cv::Mat& plane : planes) {
        if (plane.depth() == CV_64F)
            plane = narrowed(plane, layout.format != SAMPLEFORMAT_IEEEFP, diagnostics);
    }
    return planes;
}

} // namespace gyxel

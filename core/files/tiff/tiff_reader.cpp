#include "core/files/tiff/tiff.h"

#include "core/base/limits.h"
#include "core/files/tags/microscopes.h"
#include "core/files/tiff/tiff_samples.h"

#include <opencv2/core.hpp>

#include <algorithm>

namespace gyxel {
namespace {

/// Whether the page is left to libtiff's own conversion to 8-bit RGB.
bool hasForeignColours(const TiffLayout& layout) {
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

/// 8 bits, as palettes were chosen, unless the indices themselves are wider.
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

bool lastSampleIsAlpha(const TiffHandle& tiff, const TiffLayout& layout, int colours) {
    std::uint16_t count = 0;
    std::uint16_t* meanings = nullptr;
    TIFFGetField(tiff.get(), TIFFTAG_EXTRASAMPLES, &count, &meanings);
    return layout.samples == colours + 1 && count == 1 && meanings[0] != EXTRASAMPLE_UNSPECIFIED;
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

/// One matrix for a grey or colour page; one for each channel of any other.
std::vector<cv::Mat> readTiffPage(TiffHandle& tiff, const TiffLayout& layout, std::string_view file, bool fromImageJ,
                                  Raster& raster) {
    if (hasForeignColours(layout))
        return {convertedColours(tiff, layout)};
    std::vector<cv::Mat> planes = decodeTiffSamples(tiff, layout, file);
    if (layout.photometric == PHOTOMETRIC_PALETTE && !fromImageJ) {
        if (layout.samples > 1)
            raster.notice("The alpha channel beside the palette was left out.");
        return {lookUp(separated(planes).front(), colourMapOf(tiff, layout))};
    }
    for (cv::Mat& plane : planes) {
        if (layout.bits < 8 && plane.depth() == CV_8U)
            plane.convertTo(plane, -1, 255.0 / ((1 << layout.bits) - 1));
    }
    if (layout.photometric == PHOTOMETRIC_MINISWHITE && !fromImageJ) {
        planes = separated(planes);
        planes.front().convertTo(planes.front(), -1, -1, layout.format == SAMPLEFORMAT_INT ? -1 : layout.white());
    }
    if (layout.photometric == PHOTOMETRIC_SEPARATED && (layout.samples == 4 || lastSampleIsAlpha(tiff, layout, 4)))
        return {rgbFromInk(interleaved(planes), layout.white(), raster)};
    const int colours = layout.photometric == PHOTOMETRIC_RGB || layout.photometric == PHOTOMETRIC_YCBCR ? 3 : 1;
    if (layout.samples == colours || lastSampleIsAlpha(tiff, layout, colours))
        return {interleaved(planes)};
    return separated(planes);
}

/// Beyond 4 GiB ImageJ describes only the first page, and lets the others follow its pixels.
void readUndescribedPages(TiffHandle& tiff, std::string_view file, int count, Raster& raster) {
    const TiffLayout layout(tiff, file);
    const cv::Mat first = raster.pages.front();
    const std::uint64_t start = TIFFGetStrileOffset(tiff.get(), 0);
    const std::size_t pageBytes = first.total() * first.elemSize();
    if (layout.compression != COMPRESSION_NONE || layout.tiled || layout.planar ||
        first.elemSize() * 8 != static_cast<std::size_t>(layout.bits) * layout.samples)
        return;
    // A program that takes one page out of a stack may keep the description, but leaves no room for a second page.
    if (!ByteView{file}.holds(start, pageBytes + pageBytes / 2) || TIFFCurrentDirOffset(tiff.get()) > start)
        return;
    const std::string_view stack = ByteView{file}.slice(start, pageBytes * count);
    checkImageSize(first.cols, first.rows, static_cast<std::int64_t>(first.elemSize()), count);
    for (int i = 1; i < count; ++i) {
        cv::Mat& page = raster.pages.emplace_back(newPixels(first.size(), first.type()));
        stack.copy(page.ptr<char>(), pageBytes, i * pageBytes);
        const auto samples = static_cast<tmsize_t>(page.total()) * page.channels();
        if (TIFFIsByteSwapped(tiff.get()) && layout.bits == 16)
            TIFFSwabArrayOfShort(page.ptr<std::uint16_t>(), samples);
        else if (TIFFIsByteSwapped(tiff.get()) && layout.bits == 32)
            TIFFSwabArrayOfLong(page.ptr<std::uint32_t>(), samples);
    }
}

void adoptImageJTable(const TiffLayout& layout, Raster& raster) {
    Palette& palette = raster.annotation.palette;
    Palette ramp(256);
    for (std::size_t i = 0; i < ramp.size(); ++i)
        ramp[i].fill(static_cast<std::uint8_t>(i));
    if (palette == ramp)
        palette.clear();
    std::ranges::reverse(ramp);
    if (layout.photometric == PHOTOMETRIC_MINISWHITE)
        palette = ramp;
    if (palette == ramp)
        raster.notice(
            "ImageJ's inverted table is kept as the palette: the highest values, and so objects, look black.");
    else if (!palette.empty())
        raster.notice("ImageJ's colour table is kept as the palette; the values are those stored.");
}

void interleaveChannels(std::vector<cv::Mat>& pages, std::size_t channels, std::size_t run) {
    if (channels == 0 || pages.size() % (channels * run) != 0)
        return;
    const std::vector<cv::Mat> stored = pages;
    for (std::size_t i = 0; i < stored.size(); ++i)
        pages[(i / (run * channels) * run + i % run) * channels + i / run % channels] = stored[i];
}

/// Undoes the writer's way with colours that ImageJ cannot take interleaved.
void mergeColourPages(std::vector<cv::Mat>& pages) {
    const auto likeFirst = [&](const cv::Mat& page) { return page.type() == pages.front().depth(); };
    if (pages.size() % 3 != 0 || !std::ranges::all_of(pages, likeFirst))
        return;
    for (std::size_t i = 0; i < pages.size(); i += 3)
        pages[i / 3] = interleaved({pages[i], pages[i + 1], pages[i + 2]});
    pages.resize(pages.size() / 3);
}

/// The directories of the pages that make up the image, checked so that a damaged last page is found at once.
std::vector<std::uint64_t> choosePages(TiffHandle& tiff, std::string_view file,
                                       const std::vector<TagDirectory>& directories, Raster& raster) {
    std::vector<std::uint64_t> full;
    std::optional<TiffLayout> first;
    int others = 0;
    for (const TagDirectory& directory : directories) {
        tiff.select(directory.offset());
        if ((tiff.field<std::uint32_t>(TIFFTAG_SUBFILETYPE, 0) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) != 0)
            continue;
        const TiffLayout layout(tiff, file);
        if (!first)
            first = layout;
        if (layout.size == first->size)
            full.push_back(directory.offset());
        else
            ++others;
    }
    if (!first)
        return {directories.front().offset()};
    if (others > 0)
        raster.notice("The pages differ in size: " + std::to_string(others) + " of " +
                      std::to_string(others + full.size()) + " are not the size of the first, and were left out.");
    checkImageSize(first->size.width, first->size.height, first->samples * CV_ELEM_SIZE1(first->depth()),
                   std::ssize(full));
    return full;
}

} // namespace

Raster decodeTiff(std::string_view file) {
    const std::vector<TagDirectory> directories = TagDirectory::all(file);
    const TiffNotes notes = readTiffNotes(directories.front());
    Raster raster{.annotation = notes.annotation, .printResolution = notes.printResolution};
    TiffHandle tiff(file);
    const std::vector<std::uint64_t> offsets = choosePages(tiff, file, directories, raster);
    for (const std::uint64_t offset : offsets) {
        tiff.select(offset);
        const TiffLayout layout(tiff, file);
        const std::vector<cv::Mat> parts = readTiffPage(tiff, layout, file, notes.fromImageJ, raster);
        if (offset == offsets.front()) {
            raster.orientation = tiff.field<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
            if (parts.size() > 1 && parts.size() != raster.annotation.channels.size())
                raster.annotation.channels = numberedChannels(static_cast<int>(parts.size()));
            if (notes.fromImageJ && !notes.annotation.kind)
                adoptImageJTable(layout, raster);
        }
        for (const cv::Mat& part : parts) {
            const bool integers = layout.format != SAMPLEFORMAT_IEEEFP;
            raster.pages.push_back(part.depth() == CV_64F ? narrowed(part, integers, raster) : part);
        }
    }
    if (notes.pageCount > 1 && directories.size() == 1 && raster.pages.size() == 1)
        readUndescribedPages(tiff, file, notes.pageCount, raster);
    if (notes.pageCount > std::max(std::ssize(raster.pages), std::ssize(directories)))
        raster.notice("The file describes " + std::to_string(notes.pageCount) + " pages, but holds only " +
                      std::to_string(raster.pages.size()) + ".");
    if (raster.pages.size() == offsets.size())
        interleaveChannels(raster.pages, raster.annotation.channels.size(), notes.channelRun);
    if (notes.annotation.kind == Kind::Colour)
        mergeColourPages(raster.pages);
    return raster;
}

} // namespace gyxel

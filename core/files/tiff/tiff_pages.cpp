#include "core/files/tiff/tiff_pages.h"

#include "core/base/text.h"
#include "core/files/tags/annotation.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace gyxel {
namespace {

/// A level has a smaller page of the same shape and samples for each full page. Other small pages are previews.
void addReducedLevels(std::vector<std::vector<TiffLayout>>& levels, std::string_view file,
                      const std::vector<std::uint64_t>& directories, TiffTables tables) {
    std::map<std::pair<int, int>, std::vector<TiffLayout>, std::greater<>> bySize;
    try {
        TiffHandle tiff(file);
        for (const std::uint64_t directory : directories) {
            tiff.select(directory);
            const TiffLayout page(tiff, tables);
            bySize[{page.size.width, page.size.height}].push_back(page);
        }
    } catch (const Error&) {
        // A preview that cannot be read is no reason to refuse the image.
        return;
    }
    for (auto& [size, pages] : bySize) {
        if (std::ranges::equal(pages, levels.front(), isReducedCopy))
            levels.push_back(std::move(pages));
    }
}

/// Swaps two axes of the order of `planes`: one of length `fast`, and the next slower one, of length `slow`.
/// Groups of `together` planes stay together.
void swapAxes(std::vector<TiffPlane>& planes, std::size_t together, std::size_t fast, std::size_t slow) {
    if (planes.size() % (together * fast * slow) != 0)
        return;
    const std::vector<TiffPlane> stored = planes;
    for (std::size_t i = 0; i < stored.size(); ++i) {
        const std::size_t group = i / together;
        const std::size_t moved = (group / (fast * slow) * fast + group % fast) * slow + group / fast % slow;
        planes[moved * together + i % together] = stored[i];
    }
}

} // namespace

std::vector<std::uint64_t> subDirectories(const TiffHandle& tiff) {
    constexpr int maxLevels = 20;
    std::uint16_t count = 0;
    std::uint64_t* offsets = nullptr;
    TIFFGetField(tiff.get(), TIFFTAG_SUBIFD, &count, &offsets);
    return {offsets, offsets + std::min<int>(count, maxLevels)};
}

bool isReducedCopy(const TiffLayout& small, const TiffLayout& full) {
    const cv::Size2d from = full.size;
    const double skew = std::abs(small.size.width * from.height - small.size.height * from.width);
    return small.size.width < from.width && skew <= from.width + from.height && small.bits == full.bits &&
           small.samples == full.samples && small.channels() == full.channels() && small.format == full.format &&
           small.isColour() == full.isColour();
}

std::vector<std::vector<TiffLayout>> findTiffLevels(TiffHandle& tiff, const std::vector<TagDirectory>& directories,
                                                    const TiffMetadata& metadata, ReadDiagnostics& diagnostics) {
    std::vector<TiffLayout> full;
    std::vector<std::uint64_t> reduced;
    int others = 0;
    bool onlyPreviews = true;
    for (const TagDirectory& directory : directories) {
        tiff.select(directory.offset());
        const auto type = tiff.field<std::uint32_t>(TIFFTAG_SUBFILETYPE, 0) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK);
        if (type == FILETYPE_REDUCEDIMAGE)
            reduced.push_back(directory.offset());
        if (type != 0)
            continue;
        if (const TiffLayout page(tiff, metadata.tables); full.empty() || page.size == full.front().size) {
            full.push_back(page);
            std::ranges::copy(subDirectories(tiff), std::back_inserter(reduced));
        } else if (metadata.smallerPagesAreLevels) {
            reduced.push_back(directory.offset());
        } else {
            ++others;
            onlyPreviews = onlyPreviews && 4 * cv::Size2d(page.size).area() <= cv::Size2d(full.front().size).area();
        }
    }
    if (full.empty()) {
        tiff.select(directories.front().offset());
        return {{TiffLayout(tiff, metadata.tables)}};
    }
    const std::string leftOut = "The pages differ in size: " + std::to_string(others) + " of " +
                                std::to_string(others + full.size()) +
                                " are not the size of the first, and were left out";
    if (!onlyPreviews)
        diagnostics.warn(leftOut + "; save them as separate files.");
    else if (others > 0)
        diagnostics.note(leftOut + " as previews.");
    std::vector<std::vector<TiffLayout>> levels{std::move(full)};
    if (!reduced.empty())
        addReducedLevels(levels, tiff.input(), reduced, metadata.tables);
    return levels;
}

std::vector<TiffPlane> listTiffPlanes(const TiffHandle& tiff, const std::vector<TiffLayout>& pages, int rawCount,
                                      bool fromImageJ) {
    std::vector<TiffPlane> planes;
    for (int page = 0; page < std::ssize(pages); ++page) {
        for (int channel = 0; channel < pages[page].channels(); ++channel)
            planes.push_back({page, channel});
    }
    const TiffLayout& first = pages.front();
    if (planes.size() > 1 || first.isSparse || first.compression != COMPRESSION_NONE || first.tiled || first.planar ||
        !first.isNative() || first.depth() == CV_64F || first.photometric > PHOTOMETRIC_RGB)
        return planes;
    const ByteView file{tiff.input()};
    const std::uint64_t start = TIFFGetStrileOffset(tiff.get(), 0);
    const std::uint64_t pageBytes = cv::Size2l(first.size).area() * first.samples * first.bits / 8;
    // A program that takes one page out of a stack may keep the description, but leaves no room for a second page.
    if (!file.holds(start, pageBytes + pageBytes / 2) || (fromImageJ && first.directory > start))
        return planes;
    if ((file.bytes.size() - start) / pageBytes < static_cast<std::uint64_t>(rawCount))
        refuseTruncated();
    for (int i = 1; i < rawCount; ++i)
        planes.push_back({.rawOffset = start + i * pageBytes});
    return planes;
}

Axes arrangeTiffPlanes(std::vector<TiffPlane>& planes, const std::vector<TiffLayout>& pages,
                       const TiffMetadata& metadata, int planesPerPage, ReadDiagnostics& diagnostics) {
    Axes axes = metadata.series.axes;
    const int count = static_cast<int>(planes.size());
    const int pageCount = count / planesPerPage;
    // Some programs count red, green and blue as channels.
    const bool countsColours =
        pages.front().isColour() && axes.channelCount() == 3 && metadata.axesProduct == 3.0 * count;
    const int samples = pages.front().channels();
    const int unstatedChannels = axes.channels.empty() ? samples : 1;
    if (samples > 1 && samples != axes.channelCount())
        axes.channels = numberedChannels(samples);
    if (countsColours || pageCount % axes.channelCount() != 0)
        axes.channels.clear();
    if (planes.size() == pages.size())
        swapAxes(planes, 1, metadata.channelRun, axes.channelCount());

    const bool fits = (countsColours || metadata.axesProduct * unstatedChannels == count) &&
                      pageCount / axes.channelCount() % axes.frames == 0;
    if (const bool conflict = !fits && metadata.axesProduct > 0; conflict || metadata.imageCount > count)
        diagnostics.warn("The number of pages is " + std::to_string(count) + ", but the file's description gives " +
                         formatNumber(conflict ? metadata.axesProduct : metadata.imageCount) +
                         ". The pages were read as slices. The file may hold several images, or only part of one; "
                         "export each image as one TIFF, or use set_axes.");
    axes.frames = fits ? axes.frames : 1;
    axes.slices = pageCount / axes.channelCount() / axes.frames;
    if (metadata.framesFirst)
        swapAxes(planes, axes.channelCount(), axes.frames, axes.slices);
    return axes;
}

cv::Mat readRawTiffPage(const TiffHandle& tiff, const TiffLayout& first, std::uint64_t offset, cv::Rect box) {
    cv::Mat page = newPixels(box.size(), CV_MAKETYPE(first.depth(), first.samples));
    for (int y = 0; y < box.height; ++y) {
        const std::uint64_t pixel = static_cast<std::uint64_t>(box.y + y) * first.size.width + box.x;
        tiff.input().copy(page.ptr<char>(y), box.width * page.elemSize(), offset + pixel * page.elemSize());
    }
    const auto samples = static_cast<tmsize_t>(page.total()) * page.channels();
    if (TIFFIsByteSwapped(tiff.get()) && first.bits == 16)
        TIFFSwabArrayOfShort(page.ptr<std::uint16_t>(), samples);
    else if (TIFFIsByteSwapped(tiff.get()) && first.bits == 32)
        TIFFSwabArrayOfLong(page.ptr<std::uint32_t>(), samples);
    return page;
}

} // namespace gyxel

#include "core/files/reader/image_format.h"
#include "core/files/reader/pixel_rules.h"
#include "core/files/reader/unread_formats.h"
#include "core/files/tags/instrument_scale.h"
#include "core/files/tiff/described_reader.h"
#include "core/files/tiff/lsm_reader.h"
#include "core/files/tiff/tiff_pages.h"
#include "core/files/tiff/tiff_writer.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <utility>

namespace gyxel {
namespace {

void adoptImageJTable(bool inverted, Palette& palette, ReadDiagnostics& diagnostics) {
    Palette ramp(256);
    for (std::size_t i = 0; i < ramp.size(); ++i)
        ramp[i].fill(static_cast<std::uint8_t>(i));
    if (palette == ramp)
        palette.clear();
    std::ranges::reverse(ramp);
    if (inverted)
        palette = ramp;
    if (palette == ramp)
        diagnostics.note(
            "ImageJ's inverted table is kept as the palette: the highest values, and so objects, look black.");
    else if (!palette.empty())
        diagnostics.note("ImageJ's colour table is kept as the palette; the values are those stored.");
}

class TiffReader : public ImageReader {
public:
    /// `told` is what was found out before.
    TiffReader(const InputFile& file, const std::vector<TagDirectory>& directories, const TiffMetadata& metadata,
               ReadDiagnostics told)
        : ImageReader(file), tiff_(file.bytes) {
        diagnostics_ = std::move(told);
        ImageSeries series = metadata.series;
        levels_ = findTiffLevels(tiff_, directories, metadata, diagnostics_);
        tiff_.select(levels_.front().front().directory);
        series.orientation = tiff_.field<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
        const int photometric = tiff_.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
        if (metadata.fromImageJ && !series.kind)
            adoptImageJTable(photometric == PHOTOMETRIC_MINISWHITE, series.palette, diagnostics_);
        planes_ = listTiffPlanes(tiff_, levels_.front(), directories.size() == 1 ? metadata.imageCount : 1,
                                 metadata.fromImageJ);
        if (planes_.back().rawOffset != 0)
            levels_.resize(1);
        describeSamples(series);
        if (metadata.valueFunction)
            adoptValueFunction(*metadata.valueFunction, series);
        series.axes = arrangeTiffPlanes(planes_, levels_.front(), metadata, planesPerPage_, diagnostics_);
        if (series.axes.channelCount() > 1 && !metadata.series.kind)
            diagnostics_.note("The file's " + std::to_string(series.axes.channels.size()) +
                              " channels follow each other as pages; pick one with the channel operator.");
        addSeries(std::move(series));
    }

private:
    void describeSamples(ImageSeries& series) {
        for (const auto& level : levels_)
            series.levels.push_back(level.front().size);
        const TiffLayout& first = levels_.front().front();
        bool isPlain = first.depth() != CV_64F && !first.hasAlpha;
        for (const TiffLayout& page : levels_.front()) {
            series.type = std::max(series.type, page.type());
            series.isColour = series.isColour || page.isColour();
            isPlain = isPlain && page.samples == first.samples && page.depth() == first.depth() &&
                      page.photometric == first.photometric && !page.isSparse;
        }
        const bool isGrey = isPlain && !series.isColour;
        if (isGrey && first.bits == 1 && !series.kind)
            series.kind = Kind::Mask;
        if (series.kind == Kind::Colour) {
            // The writer stores colours that ImageJ cannot read interleaved as three pages.
            planesPerPage_ = isGrey && planes_.size() % 3 == 0 ? 3 : 1;
            series.isExact = isGrey || (isPlain && first.photometric == PHOTOMETRIC_RGB);
            series.isColour = true;
        } else {
            series.isExact = isGrey && series.kind != Kind::Mask && (series.kind || series.type != SampleType::UInt8) &&
                             (series.kind != Kind::Labels || series.type == SampleType::Int32);
        }
    }

    /// As in ImageJ, the function applies only to grey values of 8 and 16 bits.
    void adoptValueFunction(const ValueFunction& function, ImageSeries& series) {
        const TiffLayout& first = levels_.front().front();
        if (series.isColour || series.type > SampleType::UInt16 || first.hasAlpha || first.bits < 8)
            return;
        values_ = function.table(series.type == SampleType::UInt8 ? 1 << 8 : 1 << 16, diagnostics_);
        if (!values_.empty())
            series.type = static_cast<SampleType>(values_.depth());
    }

    /// A page that needs no further work may get its pixels only when `store` finishes its copies.
    std::vector<cv::Mat> readPage(const TiffLayout& page, cv::Rect box, PageStore& store) {
        tiff_.select(page.directory);
        if (const cv::Mat plain = plainTiffPage(tiff_, page); !plain.empty() && values_.empty() && planesPerPage_ == 1)
            return {store.takeForCopyOf(plain(box))};
        return readTiffPage(tiff_, page, box, store, diagnostics_);
    }

    Image readPart(const ImagePart& part) override {
        const ImageSeries& described = series().front();
        const Axes& axes = described.axes;
        const cv::Rect box = storedBox(part, described);
        const TiffLayout& first = levels_[part.level].front();
        const int planeCount = static_cast<int>(planes_.size());
        int pixelBytes = values_.empty() ? 1 : 4;
        for (const TiffLayout& page : levels_[part.level])
            pixelBytes = std::max(pixelBytes, page.samples / page.channels() * CV_ELEM_SIZE1(page.depth()));
        checkStackSize(box.size(), pixelBytes, planeCount / axes.slices * part.z.size());
        std::vector<cv::Mat> pages;
        std::vector<cv::Mat> channels;
        PageStore store(levels_[part.level].size() * part.z.size() / axes.slices);
        for (int i = 0, decodedPage = -1; i < planeCount; ++i) {
            const TiffPlane& plane = planes_[i];
            if (const int slice = axes.positionOf(i / planesPerPage_).slice;
                slice < part.z.start || slice >= part.z.end)
                continue;
            if (plane.rawOffset != 0)
                channels = {readRawTiffPage(tiff_, first, plane.rawOffset, box)};
            else if (std::exchange(decodedPage, plane.page) != plane.page)
                channels = readPage(levels_[part.level][plane.page], box, store);
            const cv::Mat& stored = channels.at(plane.channel);
            pages.push_back(values_.empty() ? stored : lookUp(stored, values_));
            if (planesPerPage_ == 3 && i % 3 == 2) {
                cv::Mat colour;
                cv::merge(&pages[pages.size() - 3], 3, colour);
                pages.resize(pages.size() - 2);
                pages.back() = colour;
            }
        }
        store.finishCopies();
        return makeImage(std::move(pages), described, part, diagnostics_);
    }

    TiffHandle tiff_;
    std::vector<std::vector<TiffLayout>> levels_;
    std::vector<TiffPlane> planes_;
    int planesPerPage_ = 1;
    /// The value of each stored number, or empty.
    cv::Mat values_;
};

/// Olympus puts a colour preview in front of the data, and Aperio puts untiled previews behind it.
void removePreviews(std::vector<TagDirectory>& directories, ReadDiagnostics& diagnostics) {
    const auto data = std::ranges::find_if(directories, [](const auto& each) { return each.has(Tag::OlympusSis); });
    if (data != directories.end() && data != directories.begin()) {
        directories.erase(directories.begin(), data);
        diagnostics.note("The preview in front of the data was left out.");
    }
    if (isAperioSlide(directories.front()))
        std::erase_if(directories, [](const TagDirectory& each) { return !each.has(Tag::TileWidth); });
}

std::unique_ptr<ImageReader> openTiff(const InputFile& file) {
    refusePreviewTiff(file);
    std::vector<TagDirectory> directories = TagDirectory::all(file.bytes);
    if (isLsm(directories.front()))
        return openLsm(file, directories);
    ReadDiagnostics diagnostics;
    std::optional<TiffMetadata> described;
    if (auto reader = openDescribedTiff(file, directories, described, diagnostics))
        return reader;
    removePreviews(directories, diagnostics);
    const TiffMetadata metadata = described ? *described : readTiffMetadata(directories.front(), diagnostics);
    return std::make_unique<TiffReader>(file, directories, metadata, diagnostics);
}

} // namespace

ImageFormat omeTiffFormat() {
    // Such a file is read as a TIFF.
    const auto recognises = [](const InputFile&) { return false; };
    return {"OME-TIFF", {}, recognises, {}, {".ome.tif", ".ome.tiff"}, writeOmeTiff};
}

ImageFormat tiffFormat() {
    const auto recognises = [](const InputFile& file) { return isTiff(file.bytes); };
    return {"TIFF", {".tif", ".tiff", ".btf", ".lsm", ".stk"}, recognises, openTiff, {".tif", ".tiff"}, writeTiff};
}

} // namespace gyxel

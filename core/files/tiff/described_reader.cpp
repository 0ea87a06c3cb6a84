#include "core/files/tiff/described_reader.h"

#include "core/base/encoding.h"
#include "core/files/reader/pixel_rules.h"
#include "core/files/tags/described_series.h"
#include "core/files/tags/instrument_scale.h"
#include "core/files/tiff/tiff_pages.h"

#include <algorithm>
#include <map>

namespace gyxel {
namespace {

bool isOmeXml(std::string_view description) {
    const std::size_t start = description.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
    return start != std::string_view::npos && description[start] == '<' &&
           (description.find("<OME") != std::string_view::npos || description.find(":OME") != std::string_view::npos);
}

/// What keeps a description from being followed, as the start of a sentence.
struct Misfit : Error {
    using Error::Error;
};

/// One open file of a set.
struct TiffOfSet {
    TiffOfSet(InputFile opened, const std::vector<TagDirectory>& directories, bool byOffset)
        : file(std::move(opened)), tiff(file.bytes) {
        for (std::uint64_t page = 0; page < directories.size(); ++page) {
            const std::vector<std::uint64_t> keys =
                byOffset ? directories[page].integers(Tag::StripOffsets) : std::vector{page};
            if (!keys.empty())
                offsets[keys.front()] = directories[page].offset();
        }
    }

    InputFile file;
    TiffHandle tiff;
    /// The offset of the directory for each `PlaneLocation::page`.
    std::map<std::uint64_t, std::uint64_t> offsets;
};

/// Leaves out the frames at the end that an interrupted acquisition did not complete.
void trimFrames(DescribedSeries& described, std::vector<std::string>& warnings) {
    Axes& axes = described.series.axes;
    std::vector<PlaneLocation>& planes = described.planes;
    const auto isMissing = [](const PlaneLocation& plane) { return plane.file < 0; };
    const auto recorded = planes.rend() - std::find_if_not(planes.rbegin(), planes.rend(), isMissing);
    const int frames = std::max(static_cast<int>(recorded) / (axes.channelCount() * axes.slices), 1);
    if (frames < axes.frames) {
        warnings.push_back("Only " + std::to_string(frames) + " of " + std::to_string(axes.frames) +
                           " frames were recorded completely, and the rest were left out; check whether the "
                           "acquisition was interrupted.");
        axes.frames = frames;
        planes.resize(axes.pageCount());
    }
    const auto missing = std::ranges::count_if(planes, isMissing);
    // A small file must not ask for a huge image of zeros.
    if (missing > 1000 + 10 * (std::ssize(planes) - missing))
        throw Misfit("The description names far more planes than were recorded");
    if (missing > 0)
        warnings.push_back(std::to_string(missing) + " of " + std::to_string(planes.size()) +
                           " planes were not recorded, and hold 0; pick the others with channel, slice or frame.");
}

class DescribedReader : public ImageReader {
public:
    DescribedReader(const InputFile& file, std::vector<TagDirectory> directories)
        : ImageReader(file), directories_(std::move(directories)) {}

    /// Adds no series if the file has no description. Throws `Misfit`, after filling `fallback`.
    void open(TiffMetadata& fallback) {
        try {
            readDescription();
        } catch (const Error& failure) {
            const std::string cause = failure.what();
            throw Misfit("The description of the planes cannot be read: " + cause.substr(0, cause.rfind("; ")));
        }
        if (description_.series.empty())
            return;
        own_.emplace(file_, directories_, description_.locatesByOffset);
        const auto isElsewhere = [](const DescribedSeries& each) {
            return std::ranges::none_of(each.planes, [](const PlaneLocation& plane) { return plane.file == 0; });
        };
        const std::size_t total = description_.series.size();
        if (std::ranges::all_of(description_.series, isElsewhere))
            throw Misfit("The description of the planes does not name this file");
        if (std::erase_if(description_.series, isElsewhere) > 0)
            diagnostics_.note("This file holds " + std::to_string(description_.series.size()) + " of the " +
                              std::to_string(total) + " series of its set; open the other files for the rest.");
        if (description_.series.size() == 1)
            fallback.series.calibration = description_.series.front().series.calibration;
        for (DescribedSeries& described : description_.series)
            describe(described, fallback);
    }

private:
    void readDescription() {
        const TagDirectory& first = directories_.front();
        const std::string name = file_.path.filename().string();
        if (isNdTiff(first)) {
            const InputFile index = require("NDTiff.index");
            description_ =
                readNdTiff(first, name, index.bytes, openNamed("display_settings.txt").value_or(InputFile{}).bytes);
            return;
        }
        if (isOmeXml(first.text(Tag::Description))) {
            XmlElement root = parseXml(first.text(Tag::Description));
            const std::string companion(root.child("BinaryOnly").attribute("MetadataFile"));
            const OpenedTiff opened{name, std::string(root.attribute("UUID")), companion.empty(),
                                    first.integer(Tag::SamplesPerPixel, 1)};
            if (!companion.empty()) {
                const InputFile other = require(companion);
                root = parseXml(isTiff(other.bytes) ? TagDirectory::first(other.bytes).text(Tag::Description)
                                                    : other.bytes);
            }
            description_ = readOme(root, opened);
        }
        if (description_.series.empty())
            description_ = readMicroManagerStack(directories_);
    }

    InputFile require(const std::string& name) {
        auto file = openNamed(name);
        if (!file)
            throw Error("the companion file " + name + " is missing; copy it");
        return *file;
    }

    void findFile(int file) {
        if (file <= 0 || paths_.contains(file))
            return;
        const std::string& name = description_.files[file];
        const auto path = findNamed(name);
        if (!path)
            throw Misfit("The file " + asUtf8(name) + " of this set is missing");
        paths_[file] = *path;
    }

    /// Takes the samples and the levels from the first page that lies in this file, and opens no other file.
    void describe(DescribedSeries& described, TiffMetadata& fallback) {
        const PlaneLocation sample = *std::ranges::find(described.planes, 0, &PlaneLocation::file);
        trimFrames(described, warnings_.emplace_back());
        for (const PlaneLocation& plane : described.planes) {
            findFile(plane.file);
            if (plane.file == 0 && !own_->offsets.contains(plane.page))
                throw Misfit("The description names more pages than the file has");
        }
        if (!own_->offsets.contains(sample.page))
            throw Misfit("The description names more pages than the file has");
        ImageSeries series = described.series;
        const TiffLayout page = layoutOf(*own_, sample, 0);
        if (!series.levels.empty() && series.levels.front() != page.size) {
            fallback.series.calibration = {};
            throw Misfit("The description states another size than the pages have");
        }
        series.levels = {page.size};
        series.orientation = own_->tiff.field<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
        if (own_->tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, 0) == PHOTOMETRIC_PALETTE)
            diagnostics_.note("The colour table only says how to show the image; the values are those stored.");
        addLevels(page, series);
        series.type = page.type();
        series.isColour = page.isColour();
        if (page.channels() > 1) {
            checkStackSize({1, 1}, 1, std::ssize(described.planes) * page.channels());
            series.axes.channels = numberedChannels(series.axes.channelCount() * page.channels());
        }
        series.isExact = !series.isColour && !series.kind && !page.hasAlpha && !page.isSparse &&
                         page.depth() != CV_64F && series.type != SampleType::UInt8 && warnings_.back().empty();
        addInstrumentScale(directories_.front(), series, diagnostics_);
        series.printResolution = printResolutionOf(directories_.front());
        samples_.push_back(page);
        addSeries(std::move(series));
    }

    void addLevels(const TiffLayout& full, ImageSeries& series) {
        try {
            for (const std::uint64_t offset : subDirectories(own_->tiff)) {
                own_->tiff.select(offset);
                const TiffLayout page(own_->tiff, TiffTables::IgnorePalette);
                if (!isReducedCopy(page, full))
                    return;
                series.levels.push_back(page.size);
            }
        } catch (const Error&) {
            // A level that cannot be read is no reason to refuse the image.
            own_.emplace(file_, directories_, description_.locatesByOffset);
        }
    }

    static TiffLayout layoutOf(TiffOfSet& file, PlaneLocation plane, int level) {
        const auto found = file.offsets.find(plane.page);
        if (found == file.offsets.end())
            refuseDamaged("it lacks a page that the description names");
        file.tiff.select(found->second);
        if (level > 0) {
            const std::vector<std::uint64_t> reduced = subDirectories(file.tiff);
            if (level > std::ssize(reduced))
                refuseDamaged("a page lacks this level");
            file.tiff.select(reduced[level - 1]);
        }
        return {file.tiff, TiffTables::IgnorePalette};
    }

    Image readPart(const ImagePart& part) override {
        const ImageSeries& whole = series()[part.series];
        const DescribedSeries& described = description_.series[part.series];
        const TiffLayout& sample = samples_[part.series];
        const cv::Rect box = storedBox(part, whole);
        const cv::Size size = whole.levels[part.level];
        const cv::Size stored = whole.orientation >= 5 ? cv::Size(size.height, size.width) : size;
        checkStackSize(box.size(), sample.samples * CV_ELEM_SIZE1(sample.depth()),
                       std::ssize(described.planes) / whole.axes.slices * part.z.size());
        // File by file, so that each is opened once.
        std::map<int, std::vector<std::pair<PlaneLocation, std::size_t>>> byFile;
        std::size_t count = 0;
        for (int i = 0; i < std::ssize(described.planes); ++i) {
            if (const int slice = described.series.axes.positionOf(i).slice;
                slice >= part.z.start && slice < part.z.end)
                byFile[described.planes[i].file].emplace_back(described.planes[i], count++);
        }
        std::vector<cv::Mat> pages(count * sample.channels());
        if (byFile.erase(-1) > 0)
            std::ranges::fill(
                pages, zeroPixels(box.size(), CV_MAKETYPE(static_cast<int>(whole.type), whole.isColour ? 3 : 1)));
        PageStore store(count);
        const auto readFrom = [&](TiffOfSet& file, int number) {
            for (const auto& [plane, index] : byFile[number]) {
                const TiffLayout page = layoutOf(file, plane, part.level);
                if (page.size != stored || page.samples != sample.samples || page.type() != sample.type() ||
                    page.channels() != sample.channels() || page.isColour() != sample.isColour())
                    refuseDamaged("the pages of one image differ in size or type");
                if (const cv::Mat plain = plainTiffPage(file.tiff, page); !plain.empty())
                    pages[index] = store.takeForCopyOf(plain(box));
                else
                    std::ranges::copy(readTiffPage(file.tiff, page, box, store, diagnostics_),
                                      &pages[index * sample.channels()]);
            }
            store.finishCopies();
        };
        for (const auto& entry : byFile) {
            if (entry.first == 0) {
                readFrom(*own_, 0);
                continue;
            }
            const InputFile other = mapFile(paths_.at(entry.first));
            other.withPathInErrors([&] {
                TiffOfSet file(other, TagDirectory::all(other.bytes), description_.locatesByOffset);
                readFrom(file, entry.first);
            });
        }
        for (const std::string& warning : warnings_[part.series])
            diagnostics_.warn(warning);
        return makeImage(std::move(pages), whole, part, diagnostics_);
    }

    std::vector<TagDirectory> directories_;
    SeriesDescription description_;
    std::optional<TiffOfSet> own_;
    std::map<int, std::filesystem::path> paths_;
    /// For each series, one of its pages, and what reading it must tell.
    std::vector<TiffLayout> samples_;
    std::vector<std::vector<std::string>> warnings_;
};

} // namespace

std::unique_ptr<ImageReader> openDescribedTiff(const InputFile& file, const std::vector<TagDirectory>& directories,
                                               std::optional<TiffMetadata>& fallback, ReadDiagnostics& diagnostics) {
    auto reader = std::make_unique<DescribedReader>(file, directories);
    TiffMetadata alone{.tables = TiffTables::IgnorePalette};
    try {
        reader->open(alone);
        return reader->series().empty() ? nullptr : std::move(reader);
    } catch (const Misfit& misfit) {
        diagnostics.warn(std::string(misfit.what()) + ". The pages of this file were read as slices" +
                         (alone.series.calibration.hasScale() ? "" : ", with no scale") +
                         "; copy all files of the image into one folder, or use set_axes and calibrate.");
        fallback = alone;
        return nullptr;
    }
}

} // namespace gyxel

#include "core/files/tiff/lsm_reader.h"

#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/files/strided/plane_series.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/units.h"
#include "core/files/tiff/tiff_samples.h"

#include <opencv2/core.hpp>

#include <algorithm>

namespace gyxel {
namespace {

/// Offsets in the structure of tag 34412.
enum LsmField : std::uint64_t {
    Slices = 16,
    Frames = 24,
    VoxelSize = 40,
    ScanType = 88,
    ChannelBlock = 108,
    Interval = 112,
    TimeStamps = 132,
    Positions = 264,
    Tiles = 268,
};

struct LsmPage {
    TagDirectory tags;
    /// Where each strip starts. The strips of a channel follow each other, unless the samples are interleaved.
    std::vector<std::uint64_t> strips;
};

/// With two channels the tag holds an offset, although two numbers would fit into it.
std::vector<std::uint64_t> lsmBits(const TagDirectory& tags) {
    std::vector<std::uint64_t> bits = tags.integers(Tag::BitsPerSample);
    const auto isValid = [](std::uint64_t each) { return each == 8 || each == 16 || each == 32; };
    if (bits.size() == 2 && !std::ranges::all_of(bits, isValid)) {
        const std::uint64_t offset = tags.raw(Tag::BitsPerSample).number(0, 4);
        bits = {tags.file().number(offset, 2), tags.file().number(offset + 2, 2)};
    }
    bits.resize(std::min<std::size_t>(bits.size(), tags.integer(Tag::SamplesPerPixel, 1)));
    if (bits.empty() || !std::ranges::all_of(bits, isValid))
        refuseUnsupported("an LSM file whose samples do not have 8, 16 or 32 bits");
    return bits;
}

/// A correct TIFF around one strip, for libtiff to decode.
std::string wrapStrip(std::string_view strip, const TagDirectory& tags, int rows, std::uint64_t bits, int samples) {
    constexpr int count = 10;
    const std::array<std::pair<int, std::int64_t>, count> entries{{
        {TIFFTAG_IMAGEWIDTH, tags.size().width},
        {TIFFTAG_IMAGELENGTH, rows},
        {TIFFTAG_BITSPERSAMPLE, bits},
        {TIFFTAG_COMPRESSION, tags.integer(Tag::Compression, COMPRESSION_NONE)},
        {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK},
        {TIFFTAG_STRIPOFFSETS, 14 + 12 * count},
        {TIFFTAG_SAMPLESPERPIXEL, samples},
        {TIFFTAG_STRIPBYTECOUNTS, std::ssize(strip)},
        {TIFFTAG_PREDICTOR, tags.integer(Tag::Predictor, PREDICTOR_NONE)},
        {TIFFTAG_SAMPLEFORMAT, bits == 32 ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT},
    }};
    std::string file = "II";
    const auto put = [&](std::int64_t value, int width) { file += numberBytes(value, width); };
    put(42, 2);
    put(8, 4);
    put(count, 2);
    for (const auto& [tag, value] : entries) {
        put(tag, 2);
        put(TIFF_LONG, 2);
        put(1, 4);
        put(value, 4);
    }
    put(0, 4);
    return file.append(strip);
}

/// The block holds its size, the counts of colours and names, and their offsets. Each name follows its length.
void readLsmChannels(const ByteView& file, std::uint64_t block, int count, ImageSeries& series) {
    if (count > 1)
        series.axes.channels = numberedChannels(count);
    if (block == 0)
        return;
    if (file.get<std::int32_t>(block + 4) == count) {
        for (ByteCursor colours{file.items(block + file.number(block + 12, 4), count, 4)}; !colours.atEnd();
             colours.take(1))
            series.acquisition.channelColours.push_back(
                {colours.get<std::uint8_t>(), colours.get<std::uint8_t>(), colours.get<std::uint8_t>()});
    }
    if (file.get<std::int32_t>(block + 8) != count)
        return;
    ByteCursor names{file, block + file.number(block + 16, 4)};
    series.axes.channels = numberedChannels(count);
    for (std::string& name : series.axes.channels) {
        // Old files have no lengths, so their first four letters read as a huge one.
        constexpr std::uint32_t longestName = 1024;
        const auto length = names.get<std::uint32_t>();
        if (length > longestName)
            return;
        if (const std::string_view text = ByteView{names.take(length)}.text(0, length); !text.empty())
            name = asUtf8(text);
    }
}

class LsmReader : public ImageReader {
public:
    LsmReader(const InputFile& file, const std::vector<TagDirectory>& directories)
        : ImageReader(file), info_(directories.front().raw(Tag::ZeissLsm)) {
        const TagDirectory& first = directories.front();
        const int channels = first.integer(Tag::SamplesPerPixel, 1);
        const std::uint64_t bits = std::ranges::max(lsmBits(first));
        checkImageSize(first.size().width, first.size().height, 1);
        if (channels > CV_CN_MAX)
            refuseDamaged("it states too many channels");
        findPages(directories);
        ImageSeries series{.levels = {first.size()},
                           .type = bits == 8    ? SampleType::UInt8
                                   : bits == 16 ? SampleType::UInt16
                                                : SampleType::Float32,
                           .isExact = bits > 8};
        readLsmChannels(first.file(), field(ChannelBlock, 4), channels, series);
        const int count = readAxes(series);
        // Such a file stores the frames of all positions in turn, so its offsets cannot be completed in page order.
        if (file.bytes.size() > UINT32_MAX && count > 1 && series.axes.frames > 1)
            refuseUnsupported("an LSM file beyond 4 GiB with several positions and frames");
        SeriesCounter().add(count, channels);
        for (int i = 0; i < count; ++i)
            addSeries(series);
    }

private:
    /// 0 for a field that this version does not have.
    std::uint64_t field(std::uint64_t offset, int width) const {
        return info_.holds(offset, width) && offset < info_.number(4, 4) ? info_.number(offset, width) : 0;
    }

    double realField(std::uint64_t offset) const { return std::bit_cast<double>(field(offset, 8)); }

    /// Every other page is a preview. Offsets have 32 bits, and start again at 0 in a larger file.
    void findPages(const std::vector<TagDirectory>& directories) {
        std::uint64_t previous = 0;
        for (const TagDirectory& tags : directories) {
            if (tags.integer(Tag::SubfileType, 0) != 0)
                continue;
            const TagDirectory& first = directories.front();
            if (tags.size() != first.size() ||
                tags.integer(Tag::SamplesPerPixel, 1) != first.integer(Tag::SamplesPerPixel, 1))
                refuseDamaged("its pages differ in size");
            LsmPage& page = pages_.emplace_back(LsmPage{tags, tags.integers(Tag::StripOffsets)});
            for (std::uint64_t& offset : page.strips) {
                constexpr std::uint64_t period = std::uint64_t{1} << 32;
                if (file_.bytes.size() > period)
                    offset += previous / period * period + (offset < previous % period ? period : 0);
                previous = offset;
            }
        }
    }

    /// Returns the number of series. The pages run through the slices, the frames, the positions and the tiles.
    int readAxes(ImageSeries& series) {
        const std::uint64_t scan = field(ScanType, 2);
        const bool rowsAreDepth = scan == 1 || scan == 4;
        const auto length = [&](LsmField axis) { return std::max(static_cast<double>(field(axis, 4)), 1.0); };
        const double slices = rowsAreDepth ? 1 : length(Slices);
        const double count = length(Positions) * length(Tiles);
        if (scan == 0 || scan == 3 || scan == 6 || rowsAreDepth)
            series.calibration =
                calibrationFromMetres(realField(VoxelSize), realField(VoxelSize + (rowsAreDepth ? 16 : 8)))
                    .value_or(Calibration{});
        else
            diagnostics_.note("This is a scan of a line or a point, so the image has no scale.");
        series.axes.slices = static_cast<int>(pages_.size());
        if (slices * length(Frames) * count != series.axes.slices) {
            if (series.axes.slices > 1 || series.calibration.hasScale())
                diagnostics_.warn("The number of pages does not fit the axes that the file states, so the pages were "
                                  "read as slices; use set_axes.");
            return 1;
        }
        series.axes.slices = static_cast<int>(slices);
        series.axes.frames = static_cast<int>(length(Frames));
        if (slices > 1)
            series.calibration.pixelDepth = convertLength(realField(VoxelSize + 16), "m", series.calibration.unit);
        if (series.axes.frames > 1)
            series.calibration.frameInterval = frameInterval(series.axes.frames);
        return static_cast<int>(count);
    }

    /// The block of time stamps holds its size, its count, and seconds.
    std::optional<double> frameInterval(int frames) const {
        const ByteView file{file_.bytes};
        const std::uint64_t block = field(TimeStamps, 4);
        if (block == 0 || file.get<std::int32_t>(block + 4) != frames)
            return inSeconds(realField(Interval), "s");
        return inSeconds(
            (file.get<double>(block + std::uint64_t{8} * frames) - file.get<double>(block + 8)) / (frames - 1), "s");
    }

    /// The stated length of a compressed strip is that before compression, so the decoder finds its end.
    std::vector<cv::Mat> readPage(const LsmPage& page) {
        const cv::Size size = page.tags.size();
        const int channels = page.tags.integer(Tag::SamplesPerPixel, 1);
        const int interleaved = page.tags.integer(Tag::PlanarConfiguration, 1) == PLANARCONFIG_CONTIG ? channels : 1;
        const int rows = std::clamp(page.tags.integer(Tag::RowsPerStrip, size.height), 1, size.height);
        const int stripsPerPlane = (size.height + rows - 1) / rows;
        if (std::ssize(page.strips) < channels / interleaved * stripsPerPlane)
            refuseDamaged("part of a page is missing");
        const std::vector<std::uint64_t> bits = lsmBits(page.tags);
        std::vector<std::vector<cv::Mat>> strips(channels);
        for (int i = 0; i < channels / interleaved * stripsPerPlane; ++i) {
            const int channel = i / stripsPerPlane;
            const int height = std::min(rows, size.height - i % stripsPerPlane * rows);
            const std::uint64_t depth = bits[std::min<std::size_t>(channel, bits.size() - 1)];
            const std::uint64_t length = depth / 8 * size.width * height * interleaved;
            const bool isPlain = page.tags.integer(Tag::Compression, COMPRESSION_NONE) == COMPRESSION_NONE;
            const ByteView file{file_.bytes};
            file.slice(page.strips[i], isPlain ? length : 1);
            const std::string wrapped = wrapStrip(file.bytes.substr(page.strips[i], isPlain ? length : 2 * length + 64),
                                                  page.tags, height, depth, interleaved);
            TiffHandle tiff(wrapped);
            PageStore store;
            const TiffLayout layout(tiff, TiffTables::Ignore);
            for (int k = channel;
                 const cv::Mat& part : readTiffPage(tiff, layout, {{}, layout.size}, store, diagnostics_))
                strips.at(k++).push_back(part);
        }
        std::vector<cv::Mat> planes(channels);
        for (int channel = 0; channel < channels; ++channel)
            cv::vconcat(strips[channel], planes[channel]);
        return planes;
    }

    Image readPart(const ImagePart& part) override {
        const ImageSeries& whole = series()[part.series];
        const Axes& axes = whole.axes;
        const cv::Size size = whole.levels.front();
        checkImageSize(size.width, size.height, whole.pixelBytes(), axes.channelCount());
        std::vector<cv::Mat> channels;
        const auto readPlane = [&](Position at, cv::Rect box) {
            if (at.channel == 0)
                channels = readPage(pages_[(part.series * axes.frames + at.frame) * axes.slices + at.slice]);
            return box.size() == size ? channels[at.channel] : channels[at.channel](box).clone();
        };
        return readPlanes(part, whole, readPlane, diagnostics_);
    }

    ByteView info_;
    std::vector<LsmPage> pages_;
};

} // namespace

bool isLsm(const TagDirectory& first) {
    const ByteView info = first.raw(Tag::ZeissLsm);
    return info.order == ByteOrder::Little && info.holds(0, 8) && info.bytes.starts_with("LI") &&
           first.integer(Tag::SubfileType, 0) == 0 && !first.has(Tag::TileWidth);
}

std::unique_ptr<ImageReader> openLsm(const InputFile& file, const std::vector<TagDirectory>& directories) {
    return std::make_unique<LsmReader>(file, directories);
}

} // namespace gyxel

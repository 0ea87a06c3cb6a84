// Nikon's ND2, versions 2 and 3.

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/bytes/deflate.h"
#include "core/files/nikon/nd2_chunks.h"
#include "core/files/nikon/nd2_loops.h"
#include "core/files/reader/image_format.h"
#include "core/files/tags/annotation.h"

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

constexpr std::uint64_t nd2StampBytes = 8;

/// The first version is a JPEG 2000 file.
bool isOldNd2(const InputFile& file) {
    return file.bytes.starts_with(std::string_view("\0\0\0\x0CjP  ", 8)) && hasExtension(file.path, {".nd2"});
}

SampleFormat nd2Type(const Nd2Node& attributes) {
    using namespace sample_formats;
    const double bits = attributes["uiBpcInMemory"].number.value_or(0);
    if (bits != 8 && bits != 16 && bits != 32)
        refuseUnsupported("an ND2 file with samples of " + formatNumber(bits) + " bits");
    return bits == 8 ? uint8 : bits == 16 ? uint16 : float32;
}

bool nd2IsDeflated(const Nd2Node& attributes) {
    constexpr double lossless = 0;
    constexpr double none = 2;
    const double method = attributes["eCompression"].number.value_or(none);
    if (method != lossless && method != none)
        refuseUnsupported("an ND2 file with lossy compression");
    return method == lossless;
}

struct Nd2Channel {
    /// Within a pixel: of the grey value, or of red, green and blue.
    std::vector<std::uint64_t> offsets;
    std::string name;
    Palette::value_type colour{255, 255, 255};
};

/// A plane of three components is the picture of a colour camera, stored as blue, green and red.
std::vector<Nd2Channel> nd2Channels(const Nd2Node& planes, int components, std::uint64_t sampleBytes) {
    const Nd2Node& list = planes["sPlaneNew"].children.empty() ? planes["sPlane"] : planes["sPlaneNew"];
    std::vector<Nd2Channel> channels;
    int used = 0;
    for (int i = 0; used < components; ++i) {
        const Nd2Node& plane = list["a" + std::to_string(i)];
        const int count = statedLength(plane["uiCompCount"].number.value_or(1));
        if (count > components - used)
            refuseDamaged("its channels do not fit its pixels");
        const std::string& name =
            plane[plane["sDescription"].text.empty() ? "sOpticalConfigName" : "sDescription"].text;
        Nd2Channel channel{{}, name};
        if (const double stated = plane["uiColor"].number.value_or(-1); stated >= 0 && stated <= UINT32_MAX) {
            for (int k = 0; k < 3; ++k)
                channel.colour[k] = static_cast<std::uint8_t>(static_cast<std::uint32_t>(stated) >> (8 * k));
        }
        const auto offset = [&](int component) { return (used + component) * sampleBytes; };
        if (count == 3)
            channels.push_back({{offset(2), offset(1), offset(0)}, name});
        for (int k = 0; k < count && count != 3; ++k)
            channels.push_back({{offset(k)}, count == 1 ? name : name + " " + std::to_string(k + 1), channel.colour});
        used += count;
    }
    return channels;
}

class Nd2Reader : public ImageReader {
public:
    explicit Nd2Reader(const InputFile& file) : ImageReader(file), chunks_(file.bytes) {
        const Nd2Node attributes = chunks_.metadata("ImageAttributes");
        const Nd2Node picture = chunks_.metadata("ImageMetadataSeq", "|0");
        if (attributes.children.empty() || chunks_.exposureCount() == 0)
            refuseDamaged("it holds no image");
        ImageSeries series = describePixels(attributes, picture["sPicturePlanes"]);

        // An acquisition that was not finished states no exposures, or more than it has.
        const auto present = static_cast<double>(chunks_.exposureCount());
        const double stated = attributes["uiSequenceCount"].number.value_or(0);
        const int exposures = statedLength(stated > 0 ? std::min(stated, present) : present);
        loops_ = readNd2Loops(chunks_.metadata("ImageMetadata"), exposures, diagnostics_);
        if (stated > present)
            diagnostics_.warn("The file states more exposures than it holds; check that the acquisition was finished.");
        statedLength(static_cast<double>(exposures) * static_cast<double>(channels_.size()));
        series.axes.slices = loops_.slices.length;
        series.axes.frames = loops_.frames.length;
        series.calibration = readCalibration(picture);
        series.calibration.frameInterval = evenInterval(
            series.axes.frames,
            [&](int frame) { return chunks_.exposure(frame * loops_.frames.step).get<double>(0) / 1000; },
            diagnostics_);

        starts_ = combinedOffsets(loops_.others);
        SeriesCounter().add(starts_.size(), channels_.size());
        for (std::size_t i = 0; i < starts_.size(); ++i) {
            series.name = i < loops_.positionNames.size() ? loops_.positionNames[i] : "";
            addSeries(series);
        }
    }

private:
    ImageSeries describePixels(const Nd2Node& attributes, const Nd2Node& planes) {
        const auto length = [&](std::string_view name) { return statedLength(attributes[name].number.value_or(0)); };
        const int components = length("uiComp");
        if (components > CV_CN_MAX)
            refuseDamaged("it states too many channels");
        plane_.format = nd2Type(attributes);
        plane_.pixelStep = components * plane_.format.bytes;
        plane_.rowStep = length("uiWidthBytes");
        isDeflated_ = nd2IsDeflated(attributes);
        channels_ = nd2Channels(planes, components, plane_.format.bytes);
        const auto isColour = [](const Nd2Channel& channel) { return channel.offsets.size() == 3; };
        ImageSeries series =
            planeSeries(length("uiWidth"), length("uiHeight"), plane_.format, std::ranges::any_of(channels_, isColour));
        if (plane_.rowStep < plane_.pixelStep * length("uiWidth"))
            refuseDamaged("its rows are shorter than their pixels");
        exposureBytes_ = plane_.rowStep * length("uiHeight");
        storedPixels(0);

        std::vector<std::string> names;
        for (const Nd2Channel& channel : channels_) {
            names.push_back(channel.name);
            if (!series.isColour && !planes.children.empty())
                series.acquisition.channelColours.push_back(channel.colour);
        }
        series.axes.channels = namedChannels(std::move(names));
        return series;
    }

    Calibration readCalibration(const Nd2Node& picture) {
        if (picture["ePictureXAxis"].number.value_or(0) > 1 || picture["ePictureYAxis"].number.value_or(1) > 1) {
            diagnostics_.note("An axis of this picture is time or depth, so the image has no scale.");
            return {};
        }
        const Nd2Node source = picture["dCalibration"].number ? picture : chunks_.metadata("ImageCalibration", "|0");
        if (source["bCalibrated"].number == 0 || source["bValid"].number == 0)
            return {};
        if (const double aspect = source["dAspect"].number.value_or(1); aspect > 0 && std::abs(aspect - 1) > 1e-3)
            diagnostics_.warn("The file states pixels with an aspect of " + formatNumber(aspect, 4) +
                              ", but they were read as square; set their width and height with calibrate.");
        const double metres = source["dCalibration"].number.value_or(0) * 1e-6;
        return micrometreCalibration(metres, metres, loops_.sliceSpacing * 1e-6);
    }

    /// Checks that they can be all the pixels of an exposure.
    std::string_view storedPixels(std::uint64_t exposure) const {
        const ByteView chunk = chunks_.exposure(exposure);
        const std::uint64_t length = std::max(chunk.bytes.size(), nd2StampBytes) - nd2StampBytes;
        if (exposureBytes_ > (isDeflated_ ? maxInflatedSize(length) : length))
            refuseDamaged("an exposure has fewer pixels than the file states");
        return chunk.bytes.substr(nd2StampBytes);
    }

    Image readPart(const ImagePart& part) override {
        StridedPlane plane = plane_;
        std::unique_ptr<char[]> inflated;
        if (isDeflated_) {
            checkMemory(static_cast<double>(exposureBytes_), "one exposure");
            inflated = std::make_unique_for_overwrite<char[]>(exposureBytes_);
        }
        const auto readPlane = [&](Position position, cv::Rect box) {
            if (position.channel == 0) {
                const std::string_view stored = storedPixels(
                    starts_[part.series] + position.slice * loops_.slices.step + position.frame * loops_.frames.step);
                if (inflated && !inflateBytes(stored, inflated.get(), exposureBytes_))
                    refuseDamaged("an exposure cannot be decompressed");
                plane.bytes = {inflated ? std::string_view(inflated.get(), exposureBytes_) : stored};
            }
            plane.offsets = channels_[position.channel].offsets;
            return readBox(plane, box, diagnostics_);
        };
        return readPlanes(part, series()[part.series], readPlane, diagnostics_);
    }

    Nd2Chunks chunks_;
    /// With no bytes and no offsets yet.
    StridedPlane plane_;
    std::uint64_t exposureBytes_ = 0;
    bool isDeflated_ = false;
    std::vector<Nd2Channel> channels_;
    Nd2Loops loops_;
    /// The first exposure of each series.
    std::vector<std::uint64_t> starts_;
};

} // namespace

ImageFormat nd2Format() {
    return {"ND2",
            {".nd2"},
            [](const InputFile& file) { return file.bytes.starts_with(nd2ChunkMark) || isOldNd2(file); },
            [](const InputFile& file) {
                if (isOldNd2(file))
                    refuseUnsupported("an ND2 file in the JPEG 2000 form of NIS-Elements 2");
                return std::make_unique<Nd2Reader>(file);
            }};
}

} // namespace gyxel

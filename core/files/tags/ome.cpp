#include "core/files/tags/described_series.h"

#include "core/base/text.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/colour_numbers.h"
#include "core/files/tags/units.h"

#include <algorithm>
#include <map>
#include <utility>

namespace gyxel {
namespace {

Calibration omeCalibration(const XmlElement& pixels) {
    const auto unitOf = [&](const char* key) {
        return pixels.attribute(key).empty() ? "µm" : canonicalUnit(pixels.attribute(key));
    };
    const std::string unit = unitOf("PhysicalSizeXUnit");
    const double width = pixels.number("PhysicalSizeX").value_or(0);
    const auto height = convertLength(pixels.number("PhysicalSizeY").value_or(0), unitOf("PhysicalSizeYUnit"), unit);
    Calibration calibration = validCalibration(width, height.value_or(width), unit).value_or(Calibration{});
    calibration.pixelDepth =
        convertLength(pixels.number("PhysicalSizeZ").value_or(0), unitOf("PhysicalSizeZUnit"), calibration.unit);
    calibration.frameInterval =
        inSeconds(pixels.number("TimeIncrement").value_or(0), pixels.attribute("TimeIncrementUnit"));
    return calibration;
}

int omeCount(const XmlElement& element, const char* key, int fallback) {
    const auto count = element.attribute(key).empty() ? fallback : parseCount(element.attribute(key));
    if (!count)
        refuseDamaged(std::string(key) + " in its OME description is not a count");
    return *count;
}

/// A colour is a signed number whose bytes are red, green, blue and alpha.
void readOmeChannels(const XmlElement& pixels, int count, ImageSeries& series) {
    constexpr int maxChannels = 1 << 16;
    if (count > maxChannels)
        refuseDamaged("it describes too many channels");
    const std::vector<const XmlElement*> channels = pixels.all("Channel");
    std::vector<std::string> names(count);
    for (int i = 0; i < count && std::ssize(channels) == count; ++i)
        names[i] = channels[i]->attribute("Name");
    series.axes.channels = namedChannels(std::move(names));
    const auto statesColour = [](const XmlElement* each) { return !each->attribute("Color").empty(); };
    if (std::ssize(channels) != count || std::ranges::none_of(channels, statesColour))
        return;
    for (const XmlElement* channel : channels)
        series.acquisition.channelColours.push_back(
            unpackColour(parseInteger(channel->attribute("Color")).value_or(-1) >> 8));
}

/// Other programs keep an annotation while they change the image, so it gives only what OME cannot state.
void readOwnAnnotation(const XmlElement& root, ImageSeries& series) {
    for (const XmlElement* comment : root.child("StructuredAnnotations").all("CommentAnnotation")) {
        if (comment->attribute("Namespace") != "gyxel")
            continue;
        ImageSeries own;
        readAnnotation(Properties(comment->child("Value").text), own);
        series.kind = own.kind;
        series.rule = own.rule;
        series.axes.isVolume = own.axes.isVolume;
        series.palette = own.palette;
        series.acquisition.dataBarRows = own.acquisition.dataBarRows;
        if (!series.calibration.hasScale() && !metresPer(own.calibration.unit))
            series.calibration = own.calibration;
    }
}

class OmeParser {
public:
    OmeParser(const XmlElement& root, const OpenedTiff& opened) : root_(root), opened_(opened) {}

    SeriesDescription parse() {
        const std::vector<const XmlElement*> images = root_.all("Image");
        for (const XmlElement* image : images) {
            const XmlElement& pixels = image->child("Pixels");
            if (!pixels.name.empty() && pixels.child("MetadataOnly").name.empty())
                addImage(*image, pixels, images.size() == 1);
        }
        // A file that holds its description, and whose planes all lie in one file, has merely been renamed.
        if (opened_.holdsDescription && !namesOpenedFile_ && result_.files.size() == 2) {
            for (DescribedSeries& series : result_.series) {
                for (PlaneLocation& plane : series.planes)
                    plane.file = std::min(plane.file, 0);
            }
        }
        return std::move(result_);
    }

private:
    void addImage(const XmlElement& image, const XmlElement& pixels, bool isOnly) {
        const auto size = [&](const char* key) { return std::max(omeCount(pixels, key, 1), 1); };
        ImageSeries series{.axes = {{}, size("SizeZ"), size("SizeT")},
                           .calibration = omeCalibration(pixels),
                           .name = std::string(image.attribute("Name"))};
        if (const cv::Size stated(omeCount(pixels, "SizeX", 0), omeCount(pixels, "SizeY", 0)); !stated.empty())
            series.levels = {stated};
        // SizeC counts every sample of a pixel, while planes count pages.
        const int samples = isOnly && opened_.holdsDescription
                                ? opened_.samplesPerPixel
                                : omeCount(pixels.child("Channel"), "SamplesPerPixel", opened_.samplesPerPixel);
        readOmeChannels(pixels, size("SizeC") / (samples > 1 && size("SizeC") % samples == 0 ? samples : 1), series);
        if (isOnly)
            readOwnAnnotation(root_, series);
        DescribedSeries& added = result_.addSeries(std::move(series));

        const std::string order(pixels.attribute("DimensionOrder").empty() ? "XYCZT"
                                                                           : pixels.attribute("DimensionOrder"));
        if (!order.starts_with("XY") || !std::ranges::is_permutation(order, std::string_view("XYCZT")))
            refuseDamaged("its OME description has no valid DimensionOrder");
        const std::vector<const XmlElement*> blocks = pixels.all("TiffData");
        for (const XmlElement* block : blocks)
            placeBlock(*block, order.substr(2), added);
        if (blocks.empty())
            placeBlock({}, order.substr(2), added);
        nextPage_ += static_cast<int>(added.planes.size());
    }

    /// A `TiffData` element gives consecutive pages to consecutive planes, in the order of the dimensions.
    void placeBlock(const XmlElement& block, const std::string& order, DescribedSeries& target) {
        const Axes& axes = target.series.axes;
        const std::map<char, int> lengths{{'C', axes.channelCount()}, {'Z', axes.slices}, {'T', axes.frames}};
        std::map<char, int> strides;
        int start = 0;
        for (int stride = 1; const char axis : order) {
            const int first = omeCount(block, (std::string("First") + axis).c_str(), 0);
            if (first >= lengths.at(axis))
                refuseDamaged("its OME description puts a page outside the image");
            start += first * stride;
            strides[axis] = std::exchange(stride, stride * lengths.at(axis));
        }
        const int file = fileOf(block.child("UUID"));
        const bool statesPage = !block.attribute("IFD").empty();
        const int page = omeCount(block, "IFD", block.child("UUID").name.empty() ? nextPage_ : 0);
        // The schemas before 2010 call the count NumPlanes.
        const int stated = omeCount(block, "PlaneCount", omeCount(block, "NumPlanes", statesPage ? 1 : 0));
        const int left = axes.pageCount() - start;
        const int count = stated == 0 ? left : std::min(stated, left);
        placed_ += count;
        if (placed_ > 4 * result_.planeCount)
            refuseDamaged("its OME description gives many pages to one plane");
        const auto along = [&](char axis, int plane) { return plane / strides[axis] % lengths.at(axis); };
        for (int plane = start; plane < start + count; ++plane)
            target.planes[axes.pageAt({along('C', plane), along('Z', plane), along('T', plane)})] = {
                file, static_cast<std::uint32_t>(page + plane - start)};
    }

    int fileOf(const XmlElement& uuid) {
        const std::string_view identity = trim(uuid.text);
        const std::string name(uuid.attribute("FileName").empty() ? identity : uuid.attribute("FileName"));
        if (name.empty() || name == opened_.name || (!identity.empty() && identity == opened_.uuid)) {
            namesOpenedFile_ = true;
            return 0;
        }
        const auto [entry, isNew] = fileNumbers_.emplace(name, static_cast<int>(result_.files.size()));
        if (isNew)
            result_.files.push_back(name);
        return entry->second;
    }

    const XmlElement& root_;
    const OpenedTiff& opened_;
    SeriesDescription result_{{opened_.name}};
    std::map<std::string, int> fileNumbers_;
    bool namesOpenedFile_ = false;
    /// Images that state no pages follow each other.
    int nextPage_ = 0;
    double placed_ = 0;
};

} // namespace

SeriesDescription readOme(const XmlElement& root, const OpenedTiff& opened) {
    return OmeParser(root, opened).parse();
}

} // namespace gyxel

#include "core/files/tags/described_series.h"

#include "core/base/text.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/colour_numbers.h"
#include "core/files/tags/units.h"

namespace gyxel {
namespace {

std::string xmlAttribute(const std::string& key, std::string_view value) {
    return " " + key + "=\"" + escapeXml(value) + "\"";
}

std::string omeScale(const Calibration& calibration) {
    const std::string unit = calibration.unit == "px" ? "pixel" : calibration.unit == "inch" ? "in" : calibration.unit;
    const auto length = [&](const std::string& key, double size) {
        // OME has a fixed list of units. The annotation keeps any other.
        const bool listed = calibration.unit == "px" || metresPer(calibration.unit);
        return listed ? xmlAttribute(key, formatNumber(size)) + xmlAttribute(key + "Unit", unit) : "";
    };
    std::string attributes;
    if (calibration.hasScale())
        attributes +=
            length("PhysicalSizeX", calibration.pixelWidth) + length("PhysicalSizeY", calibration.pixelHeight);
    if (calibration.pixelDepth)
        attributes += length("PhysicalSizeZ", *calibration.pixelDepth);
    if (calibration.frameInterval)
        attributes += xmlAttribute("TimeIncrement", formatNumber(*calibration.frameInterval));
    return attributes;
}

std::string omeChannel(const Image& image, int channel) {
    std::string element = "<Channel" + xmlAttribute("ID", "Channel:0:" + std::to_string(channel)) +
                          xmlAttribute("SamplesPerPixel", std::to_string(image.pixels().channels()));
    if (!image.channels().empty())
        element += xmlAttribute("Name", image.channels()[channel]);
    if (const Palette& colours = image.acquisition().channelColours; channel < std::ssize(colours))
        element += xmlAttribute("Color", std::to_string(packColour(colours[channel]) << 8 | 255));
    return element + "/>";
}

} // namespace

std::string writeOme(const Image& image) {
    const Axes& axes = image.axes();
    const auto count = [](const char* key, int value) { return xmlAttribute(key, std::to_string(value)); };
    std::string xml = R"(<?xml version="1.0" encoding="UTF-8"?>)"
                      R"(<OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" Creator="Gyxel">)"
                      R"(<Image ID="Image:0"><Pixels ID="Pixels:0" DimensionOrder="XYCZT")";
    xml += xmlAttribute("Type", image.type() == SampleType::Float32 ? "float" : name(image.type())) +
           count("SizeX", image.width()) + count("SizeY", image.height()) +
           count("SizeC", axes.channelCount() * image.pixels().channels()) + count("SizeZ", axes.slices) +
           count("SizeT", axes.frames) + omeScale(image.calibration()) +
           (image.kind() == Kind::Colour ? R"( Interleaved="true">)" : ">");
    for (int channel = 0; channel < axes.channelCount(); ++channel)
        xml += omeChannel(image, channel);
    return xml + R"(<TiffData IFD="0")" + count("PlaneCount", image.pageCount()) +
           R"(/></Pixels><AnnotationRef ID="Annotation:0"/></Image><StructuredAnnotations>)"
           R"(<CommentAnnotation ID="Annotation:0" Namespace="gyxel"><Value>)" +
           escapeXml(annotate(image)) + "</Value></CommentAnnotation></StructuredAnnotations></OME>";
}

} // namespace gyxel

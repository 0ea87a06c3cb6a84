#include "core/files/tags/tiff_metadata.h"

#include "core/base/text.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/units.h"

#include <expat.h>

#include <climits>
#include <memory>

namespace gyxel {
namespace {

/// The attributes of the first `Pixels` element and of its channels, as property lines.
struct OmeElements {
    XML_Parser parser = nullptr;
    std::optional<std::string> pixels;
    std::vector<std::string> channels;
};

void startOmeElement(void* data, const XML_Char* qualifiedName, const XML_Char** attributes) {
    auto& found = *static_cast<OmeElements*>(data);
    std::string_view element = qualifiedName;
    element.remove_prefix(element.find(':') + 1);
    if (element != "Pixels" && element != "Channel")
        return;
    std::string lines;
    for (; *attributes; attributes += 2)
        lines += Properties::line(attributes[0], attributes[1]);
    if (element == "Channel")
        found.channels.push_back(lines);
    else if (!found.pixels)
        found.pixels = lines;
}

void endOmeElement(void* data, const XML_Char* qualifiedName) {
    if (std::string_view(qualifiedName).ends_with("Pixels"))
        XML_StopParser(static_cast<OmeElements*>(data)->parser, XML_FALSE);
}

OmeElements findOmeElements(std::string_view xml, const char* encoding) {
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(encoding), XML_ParserFree);
    if (!parser)
        throw std::bad_alloc();
    OmeElements found{parser.get()};
    XML_SetUserData(parser.get(), &found);
    XML_SetElementHandler(parser.get(), startOmeElement, endOmeElement);
    const auto length = static_cast<int>(std::min<std::size_t>(xml.size(), INT_MAX));
    XML_Parse(parser.get(), std::to_address(xml.begin()), length, XML_TRUE);
    return found;
}

Calibration omeCalibration(const Properties& pixels) {
    const auto unitOf = [&](const char* key) {
        return pixels.text(key).empty() ? "µm" : canonicalUnit(pixels.text(key));
    };
    const std::string unit = unitOf("PhysicalSizeXUnit");
    const double width = pixels.number("PhysicalSizeX").value_or(0);
    auto height = pixels.number("PhysicalSizeY");
    const auto across = metresPer(unit);
    const auto down = metresPer(unitOf("PhysicalSizeYUnit"));
    if (height && across && down)
        *height *= *down / *across;
    Calibration calibration = validCalibration(width, height.value_or(width), unit).value_or(Calibration{});
    calibration.pixelDepth =
        convertLength(pixels.number("PhysicalSizeZ").value_or(0), unitOf("PhysicalSizeZUnit"), calibration.unit);
    calibration.frameInterval = inSeconds(pixels.number("TimeIncrement").value_or(0), pixels.text("TimeIncrementUnit"));
    return calibration;
}

} // namespace

TiffMetadata readOmeMetadata(std::string_view xml) {
    OmeElements found = findOmeElements(trim(xml), nullptr);
    // Some programs declare UTF-8 and then write µ in Latin-1.
    if (!found.pixels)
        found = findOmeElements(trim(xml), "ISO-8859-1");
    if (!found.pixels)
        return {};
    const Properties pixels(*found.pixels);
    const std::string order = pixels.text("DimensionOrder");
    TiffMetadata metadata{.series = {.calibration = omeCalibration(pixels)},
                          .framesFirst = order.find('T') < order.find('Z')};
    Axes& axes = metadata.series.axes;
    axes = {{}, pixels.count("SizeZ"), pixels.count("SizeT")};

    constexpr int maxChannels = 1 << 16;
    const int count = found.channels.empty() ? pixels.count("SizeC") : static_cast<int>(found.channels.size());
    metadata.axesProduct = static_cast<double>(count) * axes.slices * axes.frames;
    if (count < 2 || count > maxChannels)
        return metadata;
    axes.channels = numberedChannels(count);
    for (std::size_t i = 0; i < found.channels.size(); ++i) {
        if (std::string channel = Properties(found.channels[i]).text("Name"); !channel.empty())
            axes.channels[i] = std::move(channel);
    }
    std::int64_t run = 1;
    for (const char axis : {'Z', 'T'}) {
        if (order.find(axis) < order.find('C'))
            run *= pixels.count(std::string("Size") + axis);
    }
    metadata.channelRun = static_cast<int>(std::min<std::int64_t>(run, INT_MAX));
    return metadata;
}

} // namespace gyxel

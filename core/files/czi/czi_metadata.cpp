#include "core/files/czi/czi_metadata.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/files/strided/plane_series.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/colour_numbers.h"
#include "core/files/tags/units.h"

namespace gyxel {
namespace {

std::string cziName(const XmlElement& element) {
    return asUtf8(element.attribute("Name").substr(0, 256));
}

} // namespace

CziMetadata::CziMetadata(const ByteView& file, ReadDiagnostics& diagnostics) {
    const std::string_view xml = cziXml(file);
    XmlElement document;
    try {
        document = xml.empty() ? XmlElement{} : parseXml(xml);
    } catch (const Error&) {
        diagnostics.warn("The file's XML cannot be read, so the image has no scale and no channel names; set the "
                         "scale with calibrate.");
    }
    const XmlElement& metadata = document.child("Metadata");
    for (const XmlElement* distance : metadata.child("Scaling/Items").all("Distance"))
        metres_[std::string(distance->attribute("Id"))] = parseReal(trim(distance->child("Value").text)).value_or(0);
    const XmlElement& dimensions = metadata.child("Information/Image/Dimensions");
    for (const XmlElement* scene : dimensions.child("S/Scenes").all("Scene"))
        sceneNames_[scene->number("Index").value_or(-1)] = cziName(*scene);
    readChannels(metadata);
    readTimes(dimensions.child("T/Positions"), file);
}

/// The display settings hold the colour that the user last chose.
void CziMetadata::readChannels(const XmlElement& metadata) {
    const auto shown = metadata.child("DisplaySetting/Channels").all("Channel");
    const auto acquired = metadata.child("Information/Image/Dimensions/Channels").all("Channel");
    std::map<std::string_view, Channel> shownById;
    for (const XmlElement* element : shown)
        shownById[element->attribute("Id")] = {cziName(*element),
                                               parseColourDigits(trim(element->child("Color").text))};
    for (const XmlElement* element : acquired.empty() ? shown : acquired) {
        Channel channel = element->attribute("Id").empty() ? Channel{} : shownById[element->attribute("Id")];
        if (!element->attribute("Name").empty())
            channel.name = cziName(*element);
        if (!channel.colour)
            channel.colour = parseColourDigits(trim(element->child("Color").text));
        channels_.push_back(std::move(channel));
    }
}

void CziMetadata::readTimes(const XmlElement& positions, const ByteView& file) {
    plannedInterval_ = validSize(parseReal(trim(positions.child("Interval/Increment").text)).value_or(0));
    for (const std::string& word : splitText(positions.child("List/Offsets").text, ' ')) {
        if (const auto offset = parseReal(trim(word)))
            seconds_.push_back(*offset);
    }
    if (!seconds_.empty())
        return;
    for (ByteCursor stamps{cziTimeStamps(file)}; !stamps.atEnd();)
        seconds_.push_back(stamps.get<double>());
}

void CziMetadata::describe(const CziScene& scene, ImageSeries& series, ReadDiagnostics& diagnostics) const {
    if (const auto found = sceneNames_.find(scene.key.front()); found != sceneNames_.end())
        series.name = found->second;
    for (std::size_t i = 1; i < scene.key.size(); ++i) {
        if (scene.key[i] != 0)
            series.name += std::string(series.name.empty() ? "" : " ") + cziSeriesDimensions[i] + "=" +
                           std::to_string(scene.key[i] + 1);
    }

    // An extract of some channels may keep their old indices, and describe only those.
    const bool isByOrder = channels_.size() == scene.channels.size();
    std::vector<std::string> names;
    for (const int stored : scene.channels) {
        const std::size_t index = isByOrder ? names.size() : stored;
        const Channel channel = index < channels_.size() ? channels_[index] : Channel{};
        names.push_back(channel.name);
        if (channel.colour && !series.isColour)
            series.acquisition.channelColours.push_back(*channel.colour);
    }
    series.axes.channels = namedChannels(std::move(names));

    series.calibration =
        micrometreCalibration(metres_.at("X"), metres_.at("Y"), series.axes.slices > 1 ? metres_.at("Z") : 0);
    if (series.axes.frames == 1)
        return;
    const auto secondsAt = [&](int frame) { return seconds_[scene.frames.start + frame]; };
    const bool hasTimes = scene.frames.start >= 0 && scene.frames.end <= std::ssize(seconds_);
    series.calibration.frameInterval =
        hasTimes ? evenInterval(series.axes.frames, secondsAt, diagnostics) : plannedInterval_;
}

} // namespace gyxel

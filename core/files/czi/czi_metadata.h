#pragma once

#include "core/files/czi/czi_scenes.h"
#include "core/files/reader/image_reader.h"
#include "core/files/tags/xml.h"

#include <map>

namespace gyxel {

/// What the XML and the time stamps of a CZI file say.
class CziMetadata {
public:
    /// Warns, and then says nothing, if the XML is malformed.
    CziMetadata(const ByteView& file, ReadDiagnostics& diagnostics);

    /// Sets the name, the channels and the calibration of a series whose slices and frames are set.
    void describe(const CziScene& scene, ImageSeries& series, ReadDiagnostics& diagnostics) const;

private:
    struct Channel {
        std::string name;
        std::optional<Palette::value_type> colour;
    };

    void readChannels(const XmlElement& metadata);
    void readTimes(const XmlElement& positions, const ByteView& file);

    std::vector<Channel> channels_;
    std::map<double, std::string> sceneNames_;
    std::map<std::string, double> metres_{{"X", 0}, {"Y", 0}, {"Z", 0}};
    std::vector<double> seconds_;
    std::optional<double> plannedInterval_;
};

} // namespace gyxel

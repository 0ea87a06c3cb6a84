#include "core/files/leica/lif_image.h"

#include "core/base/text.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/units.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace gyxel {
namespace {

/// The values of `DimID`. Others are tiles, rotations and loops.
enum LifAxis { LifX = 1, LifY = 2, LifZ = 3, LifTime = 4, LifEmission = 5, LifLineBlocks = 7, LifExcitation = 9 };

struct LifDimension {
    double id = 0;
    StoredAxis axis;
    double origin = 0;
    /// From one position to the next, in `unit`.
    double spacing = 0;
    std::string unit;

    /// 0 if unknown. Computed images state their pixel numbers as metres.
    double metres() const {
        const double size = std::abs(spacing) * metresPer(canonicalUnit(unit)).value_or(0);
        return size < 0.01 ? size : 0;
    }
};

struct LifChannel {
    StridedPlane plane;
    /// 1, 2 and 3 for the red, green and blue of a colour camera.
    double component = 0;
    std::string name;
    std::string_view table;
};

std::uint64_t lifStep(const XmlElement& element) {
    const auto step = parseInteger(trim(element.attribute("BytesInc")));
    if (!step || *step < 0 || *step > std::int64_t{1} << 44)
        refuseDamaged("an axis or a channel has no valid place");
    return *step;
}

/// Those with several positions, from the fastest.
std::vector<LifDimension> lifDimensions(const XmlElement& description) {
    std::vector<LifDimension> dimensions;
    for (const XmlElement* element : description.child("Dimensions").all("DimensionDescription")) {
        const int length = statedLength(element->number("NumberOfElements").value_or(0));
        dimensions.push_back({element->number("DimID").value_or(0),
                              {length, lifStep(*element)},
                              element->number("Origin").value_or(0),
                              length > 1 ? element->number("Length").value_or(0) / (length - 1) : 0,
                              std::string(element->attribute("Unit"))});
    }
    std::erase_if(dimensions, [](const LifDimension& each) { return each.axis.length == 1; });
    if (std::ranges::any_of(dimensions, [](const LifDimension& each) { return each.axis.step == 0; }))
        refuseDamaged("all positions of an axis lie in one place");
    std::ranges::sort(dimensions, {}, [](const LifDimension& each) { return std::pair(each.axis.step, each.id); });
    return dimensions;
}

/// Removes the fastest dimension that has one of these ids. Without one, the result has the id 0 and one position.
LifDimension takeLifDimension(std::vector<LifDimension>& dimensions, std::initializer_list<double> ids) {
    const auto found = std::ranges::find_first_of(dimensions, ids, {}, &LifDimension::id);
    if (found == dimensions.end())
        return {};
    LifDimension taken = *found;
    dimensions.erase(found);
    return taken;
}

std::optional<SampleFormat> lifType(const XmlElement& channel) {
    using namespace sample_formats;
    const double bits = channel.number("Resolution").value_or(0);
    const double code = channel.number("DataType").value_or(0);
    if (code == 0 && bits >= 1 && bits <= 32)
        return bits <= 8 ? uint8 : bits <= 16 ? uint16 : uint32;
    if (code == 1 && (bits == 16 || bits == 32 || bits == 64))
        return bits == 16 ? float16 : bits == 32 ? float32 : float64;
    return std::nullopt;
}

std::string lifDye(const XmlElement& channel) {
    for (const XmlElement* property : channel.all("ChannelProperty")) {
        const std::string_view value = trim(property->child("Value").text);
        if (trim(property->child("Key").text) == "DyeName" && value != "None")
            return std::string(value.substr(value.starts_with("Leica/") ? 6 : 0, 256));
    }
    return {};
}

void sortAsStored(std::vector<LifChannel>& channels) {
    std::ranges::stable_sort(channels, {}, [](const LifChannel& each) { return std::ranges::min(each.plane.offsets); });
}

/// Joins each red, green and blue that lie in one pixel. Returns false, and changes nothing, unless all channels do.
bool joinLifColours(std::vector<LifChannel>& channels) {
    if (channels.size() % 3 != 0)
        return false;
    std::vector<LifChannel> joined;
    for (std::size_t first = 0; first < channels.size(); first += 3) {
        const auto three = std::span(channels).subspan(first, 3);
        StridedPlane plane = three[0].plane;
        if (three[2].plane.offsets[0] - plane.offsets[0] >= plane.pixelStep)
            return false;
        plane.offsets.clear();
        for (const double component : {1, 2, 3}) {
            const auto found = std::ranges::find(three, component, &LifChannel::component);
            if (found == three.end() || found->plane.format != plane.format)
                return false;
            plane.offsets.push_back(found->plane.offsets[0]);
        }
        joined.push_back({plane});
    }
    channels = std::move(joined);
    return true;
}

/// Each step of a sweep through wavelengths becomes a channel.
std::vector<LifChannel> sweptChannels(const std::vector<LifChannel>& channels, const LifDimension& sweep) {
    const std::vector<std::uint64_t> starts = combinedOffsets({&sweep.axis, 1});
    SeriesCounter().add(starts.size(), channels.size());
    std::vector<LifChannel> swept;
    for (std::size_t i = 0; i < channels.size(); ++i) {
        const std::string& name = channels[i].name;
        const std::string prefix = channels.size() == 1 ? "" : (name.empty() ? std::to_string(i + 1) : name) + " ";
        for (double step = 0; const std::uint64_t start : starts) {
            LifChannel& channel = swept.emplace_back(channels[i]);
            const auto nanometres =
                convertLength(sweep.origin + step++ * sweep.spacing, canonicalUnit(sweep.unit), "nm");
            channel.name = nanometres ? prefix + formatNumber(*nanometres, 5) + " nm" : "";
            for (std::uint64_t& offset : channel.plane.offsets)
                offset += start;
        }
    }
    sortAsStored(swept);
    return swept;
}

/// A table of several hues, such as "Glow", counts as white.
Palette::value_type lifColour(std::string_view table) {
    static const std::map<std::string, Palette::value_type> colours{
        {"red", {255, 0, 0}},    {"green", {0, 255, 0}},     {"blue", {0, 0, 255}},
        {"cyan", {0, 255, 255}}, {"magenta", {255, 0, 255}}, {"yellow", {255, 255, 0}}};
    const auto found = colours.find(lowerCase(table.substr(0, 16)));
    return found == colours.end() ? Palette::value_type{255, 255, 255} : found->second;
}

} // namespace

std::optional<LifImage> describeLifImage(const XmlElement& description, std::string_view memory,
                                         ReadDiagnostics& diagnostics) {
    std::vector<LifDimension> dimensions = lifDimensions(description);
    const LifDimension columns = takeLifDimension(dimensions, {LifX});
    // The rows of an xz scan run along z, and those of a line scan along time.
    const LifDimension rows = takeLifDimension(dimensions, {LifY, LifZ, LifTime});
    const LifDimension slices = takeLifDimension(dimensions, {LifY, LifZ});
    const LifDimension frames = takeLifDimension(dimensions, {LifTime, LifLineBlocks});

    std::vector<LifChannel> channels;
    for (const XmlElement* element : description.child("Channels").all("ChannelDescription")) {
        const auto type = lifType(*element);
        if (!type)
            return std::nullopt;
        channels.push_back({{{memory}, *type, {lifStep(*element)}, columns.axis.step, rows.axis.step},
                            element->number("ChannelTag").value_or(0),
                            lifDye(*element),
                            element->attribute("LUTName")});
    }
    if (channels.empty())
        refuseDamaged("an image has no channels");
    sortAsStored(channels);
    const bool isColour = joinLifColours(channels);
    for (const double id : {LifEmission, LifExcitation}) {
        if (const LifDimension sweep = takeLifDimension(dimensions, {id}); sweep.axis.length > 1)
            channels = sweptChannels(channels, sweep);
    }

    const SampleFormat widest =
        std::ranges::max(channels, {}, [](const LifChannel& each) { return each.plane.format.type(); }).plane.format;
    LifImage image{planeSeries(columns.axis.length, rows.axis.length, widest, isColour),
                   {.slices = slices.axis, .frames = frames.axis}};
    std::vector<std::string> names;
    for (const LifChannel& channel : channels) {
        names.push_back(channel.name);
        image.layout.channels.push_back(channel.plane);
        image.series.isExact = image.series.isExact && channel.plane.format == widest;
        if (!isColour)
            image.series.acquisition.channelColours.push_back(lifColour(channel.table));
    }
    image.series.axes.channels = namedChannels(std::move(names));
    std::ranges::transform(dimensions, std::back_inserter(image.layout.others), &LifDimension::axis);

    image.series.calibration = micrometreCalibration(
        columns.metres(), rows.axis.length > 1 ? rows.metres() : columns.metres(), slices.metres());
    image.series.calibration.frameInterval =
        frames.id == double{LifTime} ? inSeconds(frames.spacing, frames.unit) : std::nullopt;
    if (rows.id == double{LifTime})
        diagnostics.note("The rows of a line scan run along time, so that image has no scale.");
    return image;
}

} // namespace gyxel

#include "core/files/tags/described_series.h"

#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/bytes/json_text.h"
#include "core/files/tags/colour_numbers.h"
#include "core/files/tags/units.h"

#include <nlohmann/json.hpp>

#include <map>

namespace gyxel {
namespace {

using Settings = nlohmann::json;

/// An empty object for anything that is not one.
Settings parseObject(std::string_view text) {
    checkMemory(24.0 * static_cast<double>(text.size()), "Micro-Manager's settings");
    try {
        Settings parsed = parseForeignJson(asUtf8(text));
        return parsed.is_object() ? std::move(parsed) : Settings::object();
    } catch (const Error&) {
        return Settings::object();
    }
}

/// Some versions write numbers as texts. 0 if the key is missing.
double settingOf(const Settings& settings, const char* key) {
    const Settings& value = memberOf(settings, key);
    if (value.is_string())
        return parseReal(value.get<std::string>()).value_or(0);
    return value.is_number() ? value.get<double>() : 0;
}

/// The summary follows a marker in the header, whose place depends on the version.
Settings summaryOf(const ByteView& file) {
    constexpr std::uint64_t marker = 2355492;
    for (const std::uint64_t at : {16, 20, 32}) {
        if (file.number(at, 4) == marker)
            return parseObject(file.slice(at + 8, file.number(at + 4, 4)));
    }
    return Settings::object();
}

Calibration microManagerCalibration(const Settings& summary, const TagDirectory& tags) {
    const Settings page = parseObject(tags.text(Tag::MicroManager));
    const double size =
        validSize(settingOf(page, "PixelSizeUm"))
            .value_or(validSize(settingOf(page, "PixelSize_um")).value_or(settingOf(summary, "PixelSize_um")));
    Calibration calibration = validCalibration(size, size, "µm").value_or(Calibration{});
    calibration.pixelDepth = convertLength(std::abs(settingOf(summary, "z-step_um")), "µm", calibration.unit);
    calibration.frameInterval = inSeconds(settingOf(summary, "Interval_ms"), "ms");
    return calibration;
}

/// One picture of an acquisition. Its coordinates need not start at 0, nor be consecutive.
struct AcquiredPlane {
    std::array<double, 3> channelSliceFrame;
    PlaneLocation location;
};

/// `names` are those of the channels 0, 1, and so on.
void addAcquiredSeries(const std::vector<AcquiredPlane>& planes, ImageSeries series,
                       const std::vector<std::string>& names, SeriesDescription& description) {
    std::array<std::map<double, int>, 3> ranks;
    for (std::size_t axis = 0; axis < ranks.size(); ++axis) {
        for (const AcquiredPlane& plane : planes)
            ranks[axis].emplace(plane.channelSliceFrame[axis], 0);
        for (int next = 0; auto& [coordinate, rank] : ranks[axis])
            rank = next++;
    }
    series.axes = {{}, static_cast<int>(ranks[1].size()), static_cast<int>(ranks[2].size())};
    constexpr std::size_t longestName = 256;
    for (const auto& [channel, rank] : ranks[0]) {
        const bool named = channel >= 0 && channel < static_cast<double>(names.size());
        if (named || ranks[0].size() > 1)
            series.axes.channels.push_back(named
                                               ? asUtf8(names[static_cast<std::size_t>(channel)].substr(0, longestName))
                                               : std::to_string(rank + 1));
    }
    DescribedSeries& added = description.addSeries(std::move(series));
    for (const auto& [at, location] : planes)
        added.planes[added.series.axes.pageAt({ranks[0][at[0]], ranks[1][at[1]], ranks[2][at[2]]})] = location;
}

/// The number of `name` in `names`, to which it is added if it is new.
int numberOf(const std::string& name, std::vector<std::string>& names, std::map<std::string, int>& numbers) {
    const auto [entry, isNew] = numbers.emplace(name, static_cast<int>(names.size()));
    if (isNew)
        names.push_back(name);
    return entry->second;
}

/// Java's colours are signed numbers whose bytes are alpha, red, green and blue.
void addDisplayColours(const Settings& display, ImageSeries& series) {
    if (std::ranges::none_of(series.axes.channels, [&](const std::string& name) { return display.contains(name); }))
        return;
    for (const std::string& name : series.axes.channels) {
        const double stated = settingOf(memberOf(display, name.c_str()), "Color");
        const auto colour = static_cast<std::int64_t>(stated == 0 ? -1 : std::clamp(stated, -5e9, 5e9));
        series.acquisition.channelColours.push_back(unpackColour(colour));
    }
}

} // namespace

SeriesDescription readMicroManagerStack(const std::vector<TagDirectory>& pages) {
    constexpr std::uint64_t headerMarker = 54773648;
    constexpr std::uint64_t mapMarker = 3453623;
    const ByteView& file = pages.front().file();
    if (!file.holds(0, 40) || file.number(8, 4) != headerMarker)
        return {};
    const std::uint64_t map = file.number(12, 4);
    if (!file.holds(map, 8) || file.number(map, 4) != mapMarker)
        refuseDamaged("Micro-Manager's index is missing");
    std::map<std::uint64_t, std::uint32_t> pageAtOffset;
    for (std::uint32_t page = 0; page < pages.size(); ++page)
        pageAtOffset[pages[page].offset()] = page;
    std::map<std::int32_t, std::vector<AcquiredPlane>> positions;
    // Each entry holds the channel, slice, frame and position, and the offset of the page.
    for (ByteCursor entries{file.items(map + 8, file.number(map + 4, 4), 20)}; !entries.atEnd();) {
        const auto next = [&] { return static_cast<double>(entries.get<std::int32_t>()); };
        const std::array coordinates{next(), next(), next()};
        const auto position = entries.get<std::int32_t>();
        if (const auto page = pageAtOffset.find(entries.get<std::uint32_t>()); page != pageAtOffset.end())
            positions[position].push_back({coordinates, {0, page->second}});
    }
    const Settings summary = summaryOf(file);
    std::vector<std::string> names;
    for (const Settings& name : summary.value("ChNames", Settings::array())) {
        const bool valid = name.is_string() && !name.get_ref<const std::string&>().empty();
        names.push_back(valid ? name.get<std::string>() : std::to_string(names.size() + 1));
    }
    const Calibration calibration = microManagerCalibration(summary, pages.front());
    SeriesDescription description{{""}};
    for (const auto& [position, planes] : positions)
        addAcquiredSeries(planes, {.calibration = calibration, .name = "position " + std::to_string(position)}, names,
                          description);
    return description;
}

bool isNdTiff(const TagDirectory& tags) {
    constexpr std::uint64_t marker = 483729;
    return tags.file().holds(0, 40) && tags.file().number(8, 4) == marker;
}

SeriesDescription readNdTiff(const TagDirectory& tags, const std::string& name, std::string_view index,
                             std::string_view displaySettings) {
    SeriesDescription description{.files = {name}, .locatesByOffset = true};
    std::map<std::string, int> fileNumbers{{name, 0}};
    std::vector<std::string> channels;
    std::map<std::string, int> channelNumbers;
    // Every axis but the channel, z and time parts the series.
    std::map<Settings, std::vector<AcquiredPlane>> positions;
    for (ByteCursor entries{{index}}; !entries.atEnd();) {
        const auto length = entries.get<std::uint32_t>();
        if (length == 0)
            break; // The index of an interrupted acquisition ends with zeros.
        Settings axes = parseObject(entries.take(length));
        const int file =
            numberOf(std::string(entries.take(entries.get<std::uint32_t>())), description.files, fileNumbers);
        const PlaneLocation location{file, entries.get<std::uint32_t>()};
        entries.take(28); // The size, type and compression, which the page states too, and the place of its settings.
        const auto takeAxis = [&](const char* key) {
            const auto found = axes.find(key);
            if (found == axes.end() || !found->is_number())
                return 0.0;
            const auto coordinate = found->get<double>();
            axes.erase(found);
            return coordinate;
        };
        double channel = takeAxis("channel");
        if (const auto found = axes.find("channel");
            found != axes.end() && found->is_string() && !found->get<std::string>().empty()) {
            channel = numberOf(found->get<std::string>(), channels, channelNumbers);
            axes.erase(found);
        }
        const AcquiredPlane plane{{channel, takeAxis("z"), takeAxis("time")}, location};
        positions[axes].push_back(plane);
    }
    const Calibration calibration = microManagerCalibration(summaryOf(tags.file()), tags);
    const Settings display = parseObject(displaySettings);
    for (const auto& [axes, planes] : positions) {
        std::vector<std::string> words;
        for (const auto& axis : axes.items())
            words.push_back(axis.key() + " " + axis.value().dump());
        addAcquiredSeries(planes, {.calibration = calibration, .name = join(words, ", ")}, channels, description);
        addDisplayColours(display, description.series.back().series);
    }
    return description;
}

} // namespace gyxel

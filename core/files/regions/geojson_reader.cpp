#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/bytes/json_text.h"
#include "core/files/regions/region_files.h"
#include "core/files/regions/region_rules.h"

#include <nlohmann/json.hpp>

#include <cmath>
#include <limits>

namespace gyxel {
namespace {

using GeoJson = nlohmann::json;

[[noreturn]] void refuseGeoJson(const std::string& cause) {
    throw Error("this is not valid GeoJSON (" + cause + "); export it again");
}

const GeoJson::array_t& asList(const GeoJson& value, const std::string& key) {
    if (!value.is_array())
        refuseGeoJson("a list is missing in '" + key + "'");
    return value.get_ref<const GeoJson::array_t&>();
}

std::string textOf(const GeoJson& value) {
    return value.is_string() ? value.get<std::string>() : value.is_number() ? value.dump() : "";
}

std::optional<int> wholeField(const GeoJson& object, const char* key, int least) {
    const GeoJson& value = memberOf(object, key);
    if (value.is_null())
        return std::nullopt;
    const double number = value.is_number() ? value.get<double>() : 0.5;
    if (number != std::floor(number) || number < least || number > std::numeric_limits<int>::max())
        refuseGeoJson(std::string("'") + key + "' is not a whole number in its range");
    return static_cast<int>(number);
}

/// Adds the points that lie `depth` lists deep, with a path for each innermost list.
void addCoordinates(const GeoJson& list, int depth, std::vector<RegionPath>& paths) {
    if (asList(list, "coordinates").empty())
        return;
    if (depth == 0) {
        if (list.size() < 2 || !list[0].is_number() || !list[1].is_number())
            refuseGeoJson("a point is not a pair of numbers");
        paths.back().push_back(cv::Point2d(list[0].get<double>(), list[1].get<double>()) - firstPixelCentre);
        return;
    }
    if (depth == 1)
        paths.emplace_back();
    for (const GeoJson& item : list)
        addCoordinates(item, depth - 1, paths);
}

Region regionOfGeometry(const GeoJson& geometry, const std::string& type) {
    const bool isMultiple = type.starts_with("Multi");
    const std::string part = type.substr(isMultiple ? 5 : 0);
    if (part != "Point" && part != "LineString" && part != "Polygon")
        refuseGeoJson("an object has no 'type' that GeoJSON knows");
    const int depth = part == "Point" ? 0 : part == "LineString" ? 1 : 2;
    constexpr std::array shapes{Region::Shape::Points, Region::Shape::Line, Region::Shape::Polygon};
    Region region{.shape = shapes.at(depth), .paths = {{}}};
    addCoordinates(memberOf(geometry, "coordinates"), depth + int{isMultiple}, region.paths);
    std::erase(region.paths, RegionPath());
    for (RegionPath& path : region.paths) {
        if (enclosesArea(region) && path.size() > 1 && path.front() == path.back())
            path.pop_back();
    }
    return region;
}

class GeoJsonReader {
public:
    explicit GeoJsonReader(ReadDiagnostics& diagnostics) : diagnostics_(diagnostics) {}

    Regions read(const GeoJson& root) {
        add(root, GeoJson());
        // QuPath states no plane for the first slice and frame, so only other planes show that an axis exists.
        for (const auto axis : {&Region::slice, &Region::frame}) {
            const bool varies =
                std::ranges::any_of(byPlane_, [&](std::size_t index) { return regions_.items[index].*axis > 0; });
            for (const std::size_t index : varies ? std::vector<std::size_t>() : byPlane_)
                (regions_.items[index].*axis).reset();
        }
        return std::move(regions_);
    }

private:
    void add(const GeoJson& item, const GeoJson& properties) {
        const std::string type = textOf(memberOf(item, "type"));
        if (item.is_array() || type == "FeatureCollection" || type == "GeometryCollection") {
            const char* key = type == "FeatureCollection" ? "features" : "geometries";
            for (const GeoJson& each : asList(item.is_array() ? item : memberOf(item, key), key))
                add(each, properties);
        } else if (type != "Feature") {
            addRegion(regionOfGeometry(item, type), item, properties);
        } else if (const GeoJson& geometry = memberOf(item, "geometry"); geometry.is_null()) {
            addRegion({}, geometry, properties);
        } else {
            if (item.contains("nucleusGeometry"))
                diagnostics_.note("Each cell was read as its outer boundary. The nuclei were left out.");
            add(geometry, memberOf(item, "properties"));
        }
    }

    void addRegion(Region region, const GeoJson& geometry, const GeoJson& properties) {
        if (region.paths.empty())
            return diagnostics_.note("Objects that have no points were left out.");
        const GeoJson& own = memberOf(properties, "gyxel");
        // The ellipses of QuPath stay the polygons that it wrote, as in other readers.
        const bool isEllipse = memberOf(own, "shape") == "ellipse";
        if (enclosesArea(region) && region.paths.size() == 1 &&
            (isEllipse || (memberOf(own, "shape") == "rectangle" && fillsItsBox(region)))) {
            const cv::Rect2d box = boundsOf(region.paths);
            region.shape = isEllipse ? Region::Shape::Ellipse : Region::Shape::Rectangle;
            region.paths = {{box.tl(), box.br()}};
        }
        region.name = textOf(memberOf(properties, "name"));
        region.className = classOf(memberOf(properties, "classification"));
        region.label = wholeField(own, "label", std::numeric_limits<int>::min()).value_or(0);
        if (own.is_object())
            readOwnPosition(region, own);
        else
            readPlane(region, memberOf(geometry, "plane"));
        checkRegion(region);
        // All parts of a collection repeat its texts.
        memory_ += static_cast<double>(sizeof(Region) + region.name.size() + region.className.size());
        checkMemory(memory_, "this set of regions");
        regions_.items.push_back(std::move(region));
    }

    static bool fillsItsBox(const Region& region) {
        const RegionPath& ring = region.paths.front();
        return ring.size() == 4 && ring[1] == cv::Point2d(ring[2].x, ring[0].y) &&
               ring[3] == cv::Point2d(ring[0].x, ring[2].y);
    }

    static std::string classOf(const GeoJson& classification) {
        const GeoJson& names = memberOf(classification, "names");
        if (!names.is_array())
            return textOf(classification.is_object() ? memberOf(classification, "name") : classification);
        std::vector<std::string> parts;
        std::ranges::transform(names, std::back_inserter(parts), textOf);
        return join(parts, ": ");
    }

    static void readOwnPosition(Region& region, const GeoJson& own) {
        for (const auto& [key, axis] : {std::pair("page", &Region::page),
                                        {"channel", &Region::channel},
                                        {"slice", &Region::slice},
                                        {"frame", &Region::frame}}) {
            if (const std::optional<int> number = wholeField(own, key, 1))
                region.*axis = *number - 1;
        }
    }

    void readPlane(Region& region, const GeoJson& plane) {
        if (const int channel = wholeField(plane, "c", -1).value_or(-1); channel >= 0)
            region.channel = channel;
        region.slice = wholeField(plane, "z", 0).value_or(0);
        region.frame = wholeField(plane, "t", 0).value_or(0);
        byPlane_.push_back(regions_.items.size());
    }

    ReadDiagnostics& diagnostics_;
    Regions regions_;
    /// The regions whose position is QuPath's.
    std::vector<std::size_t> byPlane_;
    double memory_ = 0;
};

} // namespace

bool isGeoJson(std::string_view text) {
    const auto has = [&](std::string_view word) { return text.find(word) != std::string_view::npos; };
    return (has("\"Feature") || has("\"coordinates\"")) && !has("\"gyxel-graph\"");
}

Regions readGeoJson(std::string_view text, ReadDiagnostics& diagnostics) {
    return GeoJsonReader(diagnostics).read(parseForeignJson(text));
}

} // namespace gyxel

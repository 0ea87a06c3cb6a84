#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/regions/region_files.h"
#include "core/files/regions/region_rules.h"
#include "core/files/regions/roi_curves.h"
#include "core/files/regions/roi_layout.h"

#include <cmath>
#include <map>

namespace gyxel {
namespace {

class RoiReader {
public:
    RoiReader(std::string_view bytes, ReadDiagnostics& diagnostics)
        : file_{bytes, ByteOrder::Big}, diagnostics_(diagnostics), version_(file_.number(roi::versionAt, 2)),
          options_(file_.number(roi::optionsAt, 2)),
          second_(version_ >= 218 ? file_.number(roi::secondHeaderAt, 4) : 0) {}

    Regions read(const std::string& name) const {
        Region region = file_.number(roi::compositeSizeAt, 4) > 0 ? composite() : simpleShape();
        // ImageJ counts lines and points from the centre of the first pixel, as we do.
        if (enclosesArea(region))
            moveRegion(region, -firstPixelCentre);
        if (region.shape == Region::Shape::Line && file_.number(roi::strokeWidthAt, 2) > 1)
            diagnostics_.note("Wide lines were read as lines of one pixel. In ImageJ, Line to Area keeps their width.");
        region.name = text(roi::nameAt);
        if (region.name.empty())
            region.name = asUtf8(name);
        readProperties(region);
        readPosition(region);
        checkRegion(region);
        return region.shape == Region::Shape::Points ? pointsByPage(region) : Regions{{std::move(region)}};
    }

private:
    int shortAt(std::uint64_t offset) const {
        const auto value = static_cast<int>(file_.number(offset, 2));
        return value > roi::greatestShort ? value - 65536 : value;
    }

    double floatAt(std::uint64_t offset) const {
        const auto value = file_.get<float>(offset);
        if (!std::isfinite(value))
            refuseDamaged("a coordinate is not a number");
        return value;
    }

    cv::Point2d pointAt(std::uint64_t offset) const { return {floatAt(offset), floatAt(offset + 4)}; }
    std::uint64_t secondField(int offset) const { return second_ == 0 ? 0 : file_.number(second_ + offset, 4); }
    bool isSubPixel(std::uint64_t sinceVersion) const {
        return version_ >= sinceVersion && (options_ & roi::subPixelOption) != 0;
    }

    std::string text(int field) const {
        const std::uint64_t offset = secondField(field);
        const ByteView bytes{file_.slice(offset, offset == 0 ? 0 : 2 * secondField(field + 4)), ByteOrder::Big};
        std::u16string units;
        for (std::size_t at = 0; at < bytes.bytes.size(); at += 2)
            units += static_cast<char16_t>(bytes.number(at, 2));
        return fromUtf16(units);
    }

    /// ImageJ selects whole pixels, even where it shows a rectangle or an oval between them.
    cv::Rect2d box() const {
        if (isSubPixel(223))
            return {std::trunc(floatAt(roi::floatsAt)), std::trunc(floatAt(roi::floatsAt + 4)),
                    std::ceil(floatAt(roi::floatsAt + 8)), std::ceil(floatAt(roi::floatsAt + 12))};
        return {cv::Point2d(shortAt(roi::leftAt), shortAt(roi::topAt)),
                cv::Point2d(shortAt(roi::rightAt), shortAt(roi::bottomAt))};
    }

    /// All x and then all y, as shorts from the corner of the box; a sub-pixel shape repeats them as floats.
    RegionPath vertices() const {
        std::uint64_t count = file_.number(roi::countAt, 2);
        if (count == 0)
            count = file_.number(roi::floatsAt, 4);
        if (!file_.holds(roi::headerSize, count * (isSubPixel(222) ? 12 : 4)))
            refuseTruncated();
        const cv::Point corner(shortAt(roi::leftAt), shortAt(roi::topAt));
        const auto offset = [&](std::uint64_t index) { return std::max(shortAt(roi::headerSize + 2 * index), 0); };
        const auto exact = [&](std::uint64_t index) { return floatAt(roi::headerSize + 4 * (count + index)); };
        RegionPath path;
        for (std::uint64_t i = 0; i < count; ++i)
            path.push_back(isSubPixel(222) ? cv::Point2d(exact(i), exact(count + i))
                                           : cv::Point2d(corner.x + offset(i), corner.y + offset(count + i)));
        return path;
    }

    RegionPath curve(bool isClosed) const {
        return (options_ & roi::splineOption) != 0 ? roi::splineThrough(vertices(), isClosed) : vertices();
    }

    Region simpleShape() const {
        using enum roi::Type;
        const auto type = static_cast<roi::Type>(file_.number(roi::typeAt, 1));
        switch (type) {
        case Rectangle:
            if (const int diameter = shortAt(roi::cornerDiameterAt); diameter > 0)
                return {.paths = {roi::roundedRectangle(box(), diameter)}};
            return {.shape = Region::Shape::Rectangle, .paths = {{box().tl(), box().br()}}};
        case Oval:
            return {.shape = Region::Shape::Ellipse, .paths = {{box().tl(), box().br()}}};
        case Line:
            return {.shape = Region::Shape::Line, .paths = {{pointAt(roi::floatsAt), pointAt(roi::floatsAt + 8)}}};
        case Polygon:
        case Freehand:
        case Traced:
            return {.paths = {curve(type == Polygon)}};
        case FreeLine:
        case Polyline:
        case Angle:
            return {.shape = Region::Shape::Line, .paths = {curve(false)}};
        case Point:
            return {.shape = Region::Shape::Points, .paths = {vertices()}};
        case None:
            break;
        }
        refuseDamaged("the type of the selection is unknown");
    }

    Region composite() const {
        using enum roi::Segment;
        Region region;
        double points = 0;
        const std::uint64_t end = roi::headerSize + 4 * file_.number(roi::compositeSizeAt, 4);
        for (std::uint64_t at = roi::headerSize; at < end;) {
            const double code = floatAt(at);
            if (code < 0 || code > static_cast<int>(Close) || (code >= 1 && region.paths.empty()))
                refuseDamaged("a composite selection has an unknown part");
            const auto segment = static_cast<roi::Segment>(static_cast<int>(code));
            const std::size_t count = segment == Close ? 0 : std::max(static_cast<int>(segment), 1);
            RegionPath controls;
            for (at += 4; controls.size() < count; at += 8)
                controls.push_back(pointAt(at));
            if (segment == Move) {
                region.paths.push_back(controls);
            } else if (segment == Line) {
                region.paths.back().push_back(controls.front());
            } else if (segment != Close) {
                points -= static_cast<double>(region.paths.back().size());
                roi::addBezier(region.paths.back(), controls);
                points += static_cast<double>(region.paths.back().size());
                checkMemory(2 * points * sizeof(cv::Point2d), "this selection");
            }
        }
        return region;
    }

    void readProperties(Region& region) const {
        for (const std::string& line : splitText(text(roi::propertiesAt), '\n')) {
            const std::size_t colon = line.find(": ");
            if (line.starts_with("gyxel_label: "))
                region.label = static_cast<int>(parseInteger(line.substr(colon + 2)).value_or(0));
            else if (line.starts_with("gyxel_class: "))
                region.className = line.substr(colon + 2);
        }
    }

    /// ImageJ counts from 1, and has 0 or less for all.
    static std::optional<int> indexFrom(std::uint64_t stored) {
        const auto number = static_cast<std::int32_t>(stored);
        return number > 0 ? std::optional(number - 1) : std::nullopt;
    }

    void readPosition(Region& region) const {
        region.channel = indexFrom(secondField(roi::channelAt));
        region.slice = indexFrom(secondField(roi::sliceAt));
        region.frame = indexFrom(secondField(roi::frameAt));
        if (!region.channel && !region.slice && !region.frame)
            region.page = indexFrom(file_.number(roi::pageAt, 4));
    }

    /// Each point has a number of 4 bytes: its page, and then one byte for its counter.
    Regions pointsByPage(const Region& region) const {
        const std::uint64_t counters = version_ >= 227 ? secondField(roi::pointCountersAt) : 0;
        std::map<std::optional<int>, RegionPath> pages;
        for (std::size_t i = 0; i < region.paths[0].size(); ++i)
            pages[indexFrom(counters == 0 ? 0 : file_.number(counters + 4 * i, 3))].push_back(region.paths[0][i]);
        const auto bytesEach = static_cast<double>(sizeof(Region) + region.name.size() + region.className.size());
        checkMemory(bytesEach * static_cast<double>(pages.size()), "this selection");
        Regions regions;
        for (auto& [page, points] : pages) {
            if (page)
                regions.items.push_back({region.name, region.shape, {}, region.label, region.className, page});
            else
                regions.items.push_back(region);
            regions.items.back().paths = {std::move(points)};
        }
        return regions;
    }

    ByteView file_;
    ReadDiagnostics& diagnostics_;
    std::uint64_t version_;
    std::uint64_t options_;
    /// Where the second header starts; 0 if there is none.
    std::uint64_t second_;
};

} // namespace

bool isRoi(std::string_view bytes) {
    // The first byte of the version sets it apart from a text that starts with these letters.
    return bytes.starts_with(std::string_view("Iout\0", 5));
}

Regions readRoi(std::string_view bytes, const std::string& name, ReadDiagnostics& diagnostics) {
    if (!isRoi(bytes))
        throw Error("this is not an ImageJ selection, or its start is damaged; save it again in ImageJ");
    checkMemory(8 * static_cast<double>(bytes.size()), "this selection");
    return RoiReader(bytes, diagnostics).read(name);
}

} // namespace gyxel

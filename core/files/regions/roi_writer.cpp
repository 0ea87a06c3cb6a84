#include "core/base/encoding.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/regions/region_files.h"
#include "core/files/regions/region_rules.h"
#include "core/files/regions/roi_layout.h"

#include <bit>
#include <cmath>
#include <ostream>

namespace gyxel {
namespace {

bool fitsShorts(const std::vector<RegionPath>& paths) {
    const auto fits = [](double value) {
        return value == std::floor(value) && value >= roi::leastShort && value <= roi::greatestShort;
    };
    const cv::Rect2d box = boundsOf(paths);
    return fits(box.width) && fits(box.height) &&
           std::ranges::all_of(paths.front(), [&](const cv::Point2d& point) { return fits(point.x) && fits(point.y); });
}

class RoiWriter {
public:
    explicit RoiWriter(Region region) : region_(std::move(region)) {
        if (enclosesArea(region_))
            moveRegion(region_, firstPixelCentre);
        box_ = boundsOf(region_.paths);
    }

    std::string write() {
        bytes_.replace(0, 4, "Iout");
        put(roi::versionAt, 2, 228);
        put(roi::topAt, 2, cvFloor(box_.y));
        put(roi::leftAt, 2, cvFloor(box_.x));
        put(roi::bottomAt, 2, cvCeil(box_.br().y));
        put(roi::rightAt, 2, cvCeil(box_.br().x));
        put(roi::typeAt, 1, static_cast<int>(addShape()));
        put(roi::pageAt, 4, region_.page.value_or(-1) + 1);
        addSecondHeader();
        return std::move(bytes_);
    }

private:
    /// `offset` may be the end, to append.
    void put(std::size_t offset, int width, std::uint64_t value) {
        bytes_.replace(offset, width, numberBytes(value, width, ByteOrder::Big));
    }

    void putFloat(std::size_t offset, double value) {
        put(offset, 4, std::bit_cast<std::uint32_t>(static_cast<float>(value)));
    }

    void putPoint(std::size_t offset, const cv::Point2d& point) {
        putFloat(offset, point.x);
        putFloat(offset + 4, point.y);
    }

    roi::Type addShape() {
        const RegionPath& path = region_.paths.front();
        switch (region_.shape) {
        case Region::Shape::Rectangle:
        case Region::Shape::Ellipse:
            // ImageJ would round any other box, and select other pixels.
            if (fitsShorts(region_.paths) && !box_.empty())
                return region_.shape == Region::Shape::Ellipse ? roi::Type::Oval : roi::Type::Rectangle;
            return addVertices(outlineOf(region_).front(), roi::Type::Polygon);
        case Region::Shape::Polygon:
            return region_.paths.size() == 1 ? addVertices(path, roi::Type::Polygon) : addComposite();
        case Region::Shape::Line:
            if (path.size() != 2)
                return addVertices(path, roi::Type::Polyline);
            putPoint(roi::floatsAt, path.front());
            putPoint(roi::floatsAt + 8, path.back());
            return roi::Type::Line;
        case Region::Shape::Points:
            break;
        }
        RegionPath points;
        for (const RegionPath& each : region_.paths)
            points.insert(points.end(), each.begin(), each.end());
        return addVertices(points, roi::Type::Point);
    }

    roi::Type addVertices(const RegionPath& path, roi::Type type) {
        if (path.size() <= UINT16_MAX)
            put(roi::countAt, 2, path.size());
        else
            put(roi::floatsAt, 4, path.size());
        for (const cv::Point2d& point : path)
            put(bytes_.size(), 2, cvFloor(point.x) - cvFloor(box_.x));
        for (const cv::Point2d& point : path)
            put(bytes_.size(), 2, cvFloor(point.y) - cvFloor(box_.y));
        if (fitsShorts({path}))
            return type;
        put(roi::optionsAt, 2, roi::subPixelOption);
        for (const cv::Point2d& point : path)
            putFloat(bytes_.size(), point.x);
        for (const cv::Point2d& point : path)
            putFloat(bytes_.size(), point.y);
        return type;
    }

    roi::Type addComposite() {
        for (const RegionPath& ring : region_.paths) {
            for (std::size_t i = 0; i < ring.size(); ++i) {
                putFloat(bytes_.size(), static_cast<int>(i == 0 ? roi::Segment::Move : roi::Segment::Line));
                putPoint(bytes_.size(), ring[i]);
            }
            putFloat(bytes_.size(), static_cast<int>(roi::Segment::Close));
        }
        put(roi::compositeSizeAt, 4, (bytes_.size() - roi::headerSize) / 4);
        return roi::Type::Rectangle;
    }

    void addText(std::size_t field, const std::string& text) {
        const std::u16string units = toUtf16(text);
        put(field, 4, units.empty() ? 0 : bytes_.size());
        put(field + 4, 4, units.size());
        for (const char16_t unit : units)
            put(bytes_.size(), 2, unit);
    }

    void addSecondHeader() {
        const std::size_t start = bytes_.size();
        bytes_.resize(start + roi::headerSize);
        put(roi::secondHeaderAt, 4, start);
        put(start + roi::channelAt, 4, region_.channel.value_or(-1) + 1);
        put(start + roi::sliceAt, 4, region_.slice.value_or(-1) + 1);
        put(start + roi::frameAt, 4, region_.frame.value_or(-1) + 1);
        addText(start + roi::nameAt, region_.name);
        // ImageJ reads these lines as Java properties, in which a backslash starts an escape.
        std::ranges::replace(region_.className, '\\', '/');
        std::ranges::replace_if(region_.className, [](char each) { return each == '\n' || each == '\r'; }, ' ');
        addText(start + roi::propertiesAt,
                (region_.className.empty() ? "" : "gyxel_class: " + region_.className + "\n") +
                    (region_.label == 0 ? "" : "gyxel_label: " + std::to_string(region_.label) + "\n"));
    }

    Region region_;
    cv::Rect2d box_;
    std::string bytes_ = std::string(roi::headerSize, '\0');
};

} // namespace

std::vector<std::string> roiFilesOf(const Region& region) {
    checkRegion(region);
    if (region.shape != Region::Shape::Line)
        return {RoiWriter(region).write()};
    std::vector<std::string> files;
    Region part = region;
    for (const RegionPath& path : region.paths) {
        part.paths = {path};
        files.push_back(RoiWriter(part).write());
    }
    return files;
}

void writeRoi(const Regions& regions, std::ostream& file) {
    const auto files = regions.items.size() == 1 ? roiFilesOf(regions.items.front()) : std::vector<std::string>();
    if (files.size() != 1)
        throw Error("a .roi file holds exactly one shape; save these regions as .zip or .geojson");
    file << files.front();
}

} // namespace gyxel

#include "core/files/bytes/byte_view.h"
#include "core/files/regions/region_files.h"
#include "core/files/regions/region_rules.h"

#include <bit>

// Each region is its name, class, shape, label, four positions (counted from 1; 0 for none) and paths. Every number
// takes 8 bytes with the lowest first, and every text and list starts with its length. Workspaces store these bytes.

namespace gyxel {

std::string packRegions(const Regions& regions) {
    std::string bytes;
    const auto number = [&](std::uint64_t value) { bytes += numberBytes(value, 8); };
    for (const Region& region : regions.items) {
        for (const std::string& text : {region.name, region.className}) {
            number(text.size());
            bytes += text;
        }
        number(static_cast<std::uint64_t>(region.shape));
        number(static_cast<std::uint32_t>(region.label));
        for (const std::optional<int>& position : {region.page, region.channel, region.slice, region.frame})
            number(position.value_or(-1) + 1);
        number(region.paths.size());
        for (const RegionPath& path : region.paths) {
            number(path.size());
            for (const cv::Point2d& point : path) {
                number(std::bit_cast<std::uint64_t>(point.x));
                number(std::bit_cast<std::uint64_t>(point.y));
            }
        }
    }
    return bytes;
}

Regions unpackRegions(std::string_view bytes) {
    ByteCursor fields{{bytes}};
    const auto number = [&] { return fields.get<std::uint64_t>(); };
    Regions regions;
    while (!fields.atEnd()) {
        Region& region = regions.items.emplace_back();
        region.name = fields.take(number());
        region.className = fields.take(number());
        const std::uint64_t shape = number();
        if (shape > static_cast<std::uint64_t>(Region::Shape::Points))
            refuseDamaged("a region has an unknown shape");
        region.shape = static_cast<Region::Shape>(shape);
        region.label = static_cast<int>(number());
        for (std::optional<int>* position : {&region.page, &region.channel, &region.slice, &region.frame}) {
            if (const std::uint64_t stored = number(); stored != 0)
                *position = static_cast<int>(stored - 1);
        }
        for (std::uint64_t paths = number(); paths > 0; --paths) {
            RegionPath& path = region.paths.emplace_back();
            for (std::uint64_t points = number(); points > 0; --points) {
                const auto x = fields.get<double>();
                path.emplace_back(x, fields.get<double>());
            }
        }
        checkRegion(region);
    }
    return regions;
}

} // namespace gyxel

#include "core/files/czi/czi_scenes.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace gyxel {
namespace {

std::array<int, 3> cziPlaneOrder(Position position) {
    return {position.frame, position.slice, position.channel};
}

std::array<int, 3> cziPlaneOf(const CziSubblock& subblock) {
    return cziPlaneOrder(subblock.position);
}

std::size_t cziPlaneCount(const CziLevel& level) {
    std::set<std::array<int, 3>> planes;
    std::ranges::transform(level.subblocks, std::inserter(planes, planes.end()), cziPlaneOf);
    return planes.size();
}

void sortCziTiles(CziLevel& level) {
    std::ranges::stable_sort(level.subblocks, {},
                             [](const CziSubblock& each) { return std::pair(cziPlaneOf(each), each.tile); });
}

/// Each level is made from the one before, and rounds its size, so a stored size may be off by two pixels.
bool fitsCziFactor(const CziSubblock& subblock, double factor) {
    return std::abs(subblock.area.width / factor - subblock.storedSize.width) <= 2 &&
           std::abs(subblock.area.height / factor - subblock.storedSize.height) <= 2;
}

/// The file does not state the levels. The factor of one found before, else a power of 2 or of 3, else a whole number.
std::optional<int> cziFactor(const CziSubblock& subblock, const std::map<int, CziLevel>& known) {
    const double ratio = (static_cast<double>(subblock.area.width) + subblock.area.height) /
                         (subblock.storedSize.width + subblock.storedSize.height);
    std::vector<double> candidates;
    candidates.reserve(known.size() + 3);
    for (const auto& [factor, level] : known)
        candidates.push_back(factor);
    const auto distance = [&](double factor) { return std::abs(std::log(factor / ratio)); };
    std::ranges::sort(candidates, {}, distance);
    const auto power = [&](double base) { return std::pow(base, std::round(std::log(ratio) / std::log(base))); };
    const auto [nearer, farther] = std::ranges::minmax({power(2), power(3)}, {}, distance);
    candidates.insert(candidates.end(), {nearer, farther, std::round(ratio)});
    const auto found =
        std::ranges::find_if(candidates, [&](double each) { return each > 1 && fitsCziFactor(subblock, each); });
    return found == candidates.end() ? std::nullopt : std::optional(static_cast<int>(*found));
}

/// Adds none if a subblock fits no level, since a level would then have a gap.
void addCziPyramid(CziScene& scene, std::vector<CziSubblock> reduced) {
    // Large subblocks tell their factor best.
    std::ranges::stable_sort(reduced, std::greater(), [](const CziSubblock& each) {
        return std::max(each.storedSize.width, each.storedSize.height);
    });
    constexpr std::size_t maxLevels = 32;
    std::map<int, CziLevel> levels;
    for (const CziSubblock& subblock : reduced) {
        if (scene.levels.front().tilesOf(subblock.position).empty())
            refuseUnsupported("a CZI image with planes that are stored only at a reduced size");
        const auto factor = cziFactor(subblock, levels);
        if (!factor || levels.size() > maxLevels)
            return;
        levels[*factor].subblocks.push_back(subblock);
    }
    const std::size_t planes = cziPlaneCount(scene.levels.front());
    for (auto& [factor, level] : levels) {
        level.factor = factor;
        level.size = {scene.bounds.width / factor, scene.bounds.height / factor};
        sortCziTiles(level);
        if (!level.size.empty() && cziPlaneCount(level) == planes)
            scene.levels.push_back(std::move(level));
    }
}

CziScene makeCziScene(std::vector<CziSubblock> full) {
    CziScene scene{.key = full.front().series};
    const auto rangeOf = [&](int Position::* axis) {
        const auto [first, last] =
            std::ranges::minmax(full, {}, [&](const CziSubblock& each) { return each.position.*axis; });
        return cv::Range(first.position.*axis, last.position.*axis + 1);
    };
    scene.slices = rangeOf(&Position::slice);
    scene.frames = rangeOf(&Position::frame);
    std::set<int> channels;
    double covered = 0;
    for (const CziSubblock& subblock : full) {
        channels.insert(subblock.position.channel);
        scene.bounds |= subblock.area;
        covered += cv::Rect2d(subblock.area).area();
    }
    scene.channels.assign(channels.begin(), channels.end());
    CziLevel& level = scene.levels.emplace_back(CziLevel{1, scene.bounds.size(), std::move(full)});
    sortCziTiles(level);

    // Gaps are read as 0, so a small file could otherwise ask for any amount of memory.
    const double planes = static_cast<double>(channels.size()) * scene.slices.size() * scene.frames.size();
    const auto present = static_cast<double>(cziPlaneCount(level));
    if (planes > 64 * present)
        refuseDamaged("most of its planes are missing");
    if (planes * cv::Rect2d(scene.bounds).area() > 4096 * covered)
        refuseUnsupported("a CZI mosaic whose tiles lie so far apart");
    scene.lacksPlanes = present < planes;
    return scene;
}

} // namespace

std::span<const CziSubblock> CziLevel::tilesOf(Position stored) const {
    return std::ranges::equal_range(subblocks, cziPlaneOrder(stored), {}, cziPlaneOf);
}

cv::Rect CziScene::placeOf(const CziSubblock& subblock, const CziLevel& level) const {
    const cv::Point2d corner = cv::Point2d(subblock.area.tl() - bounds.tl()) / level.factor;
    return {cv::Point(cvFloor(corner.x), cvFloor(corner.y)), subblock.storedSize};
}

std::vector<CziScene> groupCziScenes(std::vector<CziSubblock> subblocks) {
    std::ranges::stable_sort(subblocks, {}, &CziSubblock::series);
    std::vector<CziScene> scenes;
    for (auto begin = subblocks.begin(); begin != subblocks.end();) {
        const auto end = std::ranges::upper_bound(begin, subblocks.end(), begin->series, {}, &CziSubblock::series);
        const auto reduced =
            std::stable_partition(begin, end, [](const CziSubblock& each) { return !each.isInPyramid; });
        // A pyramid over all scenes has a key of its own, and is passed over.
        if (reduced != begin)
            addCziPyramid(scenes.emplace_back(makeCziScene({begin, reduced})), {reduced, end});
        begin = end;
    }
    if (scenes.empty())
        refuseUnsupported("a CZI image that is stored only at a reduced size, such as raw fast Airyscan data,");
    return scenes;
}

} // namespace gyxel

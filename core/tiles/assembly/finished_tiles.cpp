#include "core/tiles/assembly/finished_tiles.h"

#include <algorithm>
#include <cmath>

namespace gyxel {

std::filesystem::path tileFileIn(const std::filesystem::path& folder, int tile) {
    return folder / (std::to_string(tile) + ".tile");
}

FinishedTiles::FinishedTiles(const TiledImage& tiled, std::filesystem::path folder, int jobCount, Progress& whole)
    : image(tiled), tiles(tiled.grid().activeIn(tiled.grid().whole())), jobs(jobCount), progress(whole),
      diagnostics(tiled.diagnostics()), folder_(std::move(folder)) {
    std::vector<TileBox> cuts;
    double needed = 0;
    for (const int tile : tiles) {
        progress.check();
        TileFile file = open(tile);
        diagnostics.add(file.diagnostics());
        std::ranges::copy(file.list<TileBox>("cuts"), std::back_inserter(cuts));
        needed = std::max(needed, file.list<double>("need").at(0));
    }
    const int largest = largestCutObject(cuts);
    const std::string overlap = std::to_string(image.overlap());
    if (!cuts.empty()) {
        // A piece that only one tile has seen tells less than its object needs.
        const int wanted = std::max(largest + image.reach(), image.overlap() + 1);
        diagnostics.warn(
            {"An object of " + std::to_string(largest) + " pixels across is too large for the overlap of " + overlap +
                 ", so it may be cut, counted twice or lost. Set --overlap " + std::to_string(wanted) + " or more.",
             {}});
    } else if (needed > 0 && needed + image.reach() > image.overlap() && image.grid().count() > 1) {
        diagnostics.warn({"Some objects are too large for the overlap of " + overlap +
                              ", so their values may be wrong near the edges of tiles. Set --overlap " +
                              std::to_string(std::llround(std::ceil(std::min(needed, 1e9))) + image.reach()) +
                              " or more.",
                          {}});
    }

    for (const auto& [set, inSample] : image.sample().sets) {
        std::vector<std::vector<SeenObject>> objects(image.grid().count());
        const std::string section = "objects-" + set;
        forEach([&](int tile) { objects[tile] = open(tile).list<SeenObject>(section); });
        const auto added = numbers_.try_emplace(set, image.grid(), std::move(objects), inSample.hasFixedNumbers());
        if (added.first->second.repeatsNumbers())
            diagnostics.warn({"Objects that lie far apart have the same label, so each has a row of its own. Run label "
                              "to number them, or work without tiles.",
                              {}});
    }
}

void FinishedTiles::forEach(const std::function<void(int)>& work) const {
    runAsJobs(static_cast<int>(tiles.size()), jobs, progress, [&](int index) { work(tiles[index]); });
}

} // namespace gyxel

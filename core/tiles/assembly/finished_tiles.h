#pragma once

#include "core/base/jobs.h"
#include "core/tiles/assembly/object_numbers.h"
#include "core/tiles/tile_results.h"

namespace gyxel {

/// The file of tile number `tile` in `folder`.
std::filesystem::path tileFileIn(const std::filesystem::path& folder, int tile);

/// The files of all tiles of an image, and the numbers that their objects get.
class FinishedTiles {
public:
    /// `image` has run its sample. Throws `Error`.
    FinishedTiles(const TiledImage& tiled, std::filesystem::path folder, int jobCount, Progress& whole);

    const TiledImage& image;
    /// The active tiles, in order.
    const std::vector<int> tiles;
    const int jobs;
    Progress& progress;
    /// Of the sample and the tiles, with a warning if the overlap was too small.
    Diagnostics diagnostics;

    TileFile open(int tile) const { return TileFile(tileFileIn(folder_, tile)); }
    const ObjectNumbers& numbers(const ObjectSet& set) const { return numbers_.at(set); }
    /// Calls `work` for each active tile, on several threads.
    void forEach(const std::function<void(int tile)>& work) const;

private:
    std::filesystem::path folder_;
    std::map<ObjectSet, ObjectNumbers> numbers_;
};

} // namespace gyxel

#pragma once

#include "core/tiles/tile_file.h"
#include "core/tiles/tiled_image.h"

// The sections of a tile's file. All places are in the pixels of the whole image, and objects are named by their place
// in the list of their set, from 1. N is a slot.
//   objects-SET      SeenObject
//   cuts, need       what the window cuts, and the overlap that other checks ask for
//   image-N, type-N  pixels around the core, and their PixelType
//   runs-N, spill-N  LabelRun: the objects of the tile, within its core and where other tiles need them
//   value-N          a table, outlines or a graph, with only what may belong to the tile
//   part-STEP-PAGE-K the tables of a step that gathers

namespace gyxel {

struct PixelType {
    int depth;
    Kind kind;
};

struct LabelRun {
    int channel;
    int frame;
    cv::Point3i begin;
    int length;
    int object;
};

/// What the assembly needs of a tile on which `runner` has run.
TileFileWriter resultsOfTile(const TiledImage& image, int tile, StepRunner& runner);
std::string partSection(std::size_t step, int page, std::size_t part);

/// With only the readings of the outermost macro's parameters, under their names.
Diagnostics withExposedReadings(Diagnostics diagnostics, const TileStep& step);

/// These branches, in this order.
Graph graphBranches(const Graph& graph, const std::vector<std::size_t>& branches);
/// `table` with `change(row, number)` in each cell of a column of whole numbers.
Table withChangedNumbers(const Table& table, const std::string& column,
                         const std::function<int(std::size_t, int)>& change);

} // namespace gyxel

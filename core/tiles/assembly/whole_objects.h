#pragma once

#include "core/tiles/assembly/finished_tiles.h"
#include "core/tiles/assembly/sorted_lines.h"

// The rows, outlines and branches of all tiles, with each object once and under its final number.

namespace gyxel {

struct KeptRows {
    Table table;
    std::vector<RowKey> keys;
};

/// The rows of the table in `slot` that are kept from one tile.
KeptRows keptRows(const FinishedTiles& finished, std::size_t slot, int tile);
/// Those of all tiles, in order, with the column of `TileProgram::counterOf` filled. If `columns` is not empty, it has
/// only those. Throws an `Error` beyond the budget.
Table wholeTable(const FinishedTiles& finished, std::size_t slot, const std::vector<std::string>& columns = {});

Graph wholeGraph(const FinishedTiles& finished, std::size_t slot);
/// Writes the outlines in `slot` as GeoJSON, sorted in the file `scratch`.
void writeWholeOutlines(const FinishedTiles& finished, std::size_t slot, const std::filesystem::path& scratch,
                        std::ostream& out);

} // namespace gyxel

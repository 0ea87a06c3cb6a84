#pragma once

#include "core/tiles/tile_settings.h"

namespace gyxel {

/// When a step of a run by tiles is computed.
enum class Stage {
    Once,           ///< It does not depend on the image, as a kernel or a region.
    OnTiles,        ///< On each tile, with labels that have numbers of the tile's own.
    OnTables,       ///< On the tables that were gathered from all tiles.
    AfterNumbering, ///< On each tile again, with the final numbers and tables.
};

/// What a slot of a `TileProgram` holds.
enum class Content {
    Constant,
    Pixels,     ///< An image, tile by tile.
    Objects,    ///< Rows, outlines or branches, each of which belongs to one tile.
    WholeTable, ///< A table that exists only for the whole image.
    LatePixels, ///< An image of the stage `AfterNumbering`.
};

struct TileStep {
    OperatorPtr op;
    Arguments arguments;
    std::vector<std::optional<std::size_t>> inputs;
    /// A slot for each output.
    std::vector<std::size_t> results;
    /// "line 14 of count_cells, split".
    std::string place;
    /// The names that its parameters have in the outermost macro.
    std::map<std::string, std::string> exposed;
    Stage stage = Stage::Once;

    bool takes(std::size_t slot) const;
};

struct TileOutput {
    std::size_t port;
    std::size_t slot;
};

/// An operator or a macro, with the macros that it calls unfolded, and without the steps that no output needs. Its
/// inputs fill the first slots.
struct TileProgram {
    std::vector<TileStep> steps;
    std::vector<Content> slots;
    /// A port comes twice if its outlines are saved too.
    std::vector<TileOutput> outputs;

    /// Whether a volume may be cut along z.
    bool mayCutSlices() const;
    /// Whether `slot` is an output, or an input of a step that runs after the tiles.
    bool outlivesTile(std::size_t slot) const;
    /// The column that counts the rows of the table in `slot`, or empty.
    std::string counterOf(std::size_t slot) const;
    /// The slot of the table whose rows are the branches of the graph in `slot`, if there is one.
    std::optional<std::size_t> rowsOfGraph(std::size_t slot) const;
};

/// Throws a `UsageError` that names the first step that cannot be tiled, and the outputs that depend on such steps.
TileProgram tileProgramOf(const OperatorPtr& op, const Arguments& arguments, const TileSettings& settings);

/// The columns of output `port` that hold numbers of objects. An empty name stands for the column `ObjectKey`.
/// Nothing if its rows belong to no objects.
std::optional<TableNumbers> numbersOfTable(const Operator& op, const Port& port);

} // namespace gyxel

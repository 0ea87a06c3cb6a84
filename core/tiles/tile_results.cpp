#include "core/tiles/tile_results.h"

#include "core/tiles/tile_regions.h"
#include "core/values/table_rows.h"

#include <algorithm>

namespace gyxel {
namespace {

Table shiftedTable(const Table& table, cv::Point3i origin, const Calibration& calibration) {
    const cv::Point3d voxel = calibration.voxelSize();
    const std::map<ColumnRole, double> shifts{{ColumnRole::X, origin.x * voxel.x}, {ColumnRole::Y, origin.y * voxel.y},
                                              {ColumnRole::Z, origin.z * voxel.z}, {ColumnRole::StartX, origin.x},
                                              {ColumnRole::StartY, origin.y},      {ColumnRole::EndX, origin.x},
                                              {ColumnRole::EndY, origin.y}};
    std::vector<Column> columns = table.columns();
    for (Column& column : columns) {
        if (!shifts.contains(column.role))
            continue;
        const double shift = shifts.at(column.role);
        if (auto* whole = std::get_if<Column::Integers>(&column.cells)) {
            for (std::int64_t& cell : *whole)
                cell += std::llround(shift);
        } else {
            for (double& cell : std::get<Column::Reals>(column.cells))
                cell += shift;
        }
    }
    return Table(std::move(columns), table.plot());
}

class ResultWriter {
public:
    ResultWriter(const TiledImage& image, int tile, StepRunner& runner)
        : image_(image), runner_(runner), tile_(tile), core_(image.grid().core(tile)),
          origin_(image.grid().window(tile, image.overlap()).begin) {}

    void addSlot(std::size_t slot) {
        const std::string name = sectionName("value", slot);
        match(
            *runner_.slots[slot], [&](const Image& image) { addImage(slot, image); },
            [&](const Table&) { file.add(name, ownRows(slot).first); },
            [&](const Graph& graph) { addGraph(slot, graph); },
            [&](const Regions& regions) { file.add(name, ownOutlines(slot, regions)); }, [](const Model&) {});
    }

    void addGathered(std::size_t step, const StepRunner::Gathered& gathered) {
        for (const auto& [page, found] : gathered.pages) {
            for (std::size_t part = 0; part < found.second.size(); ++part) {
                Table table = found.second[part];
                if (const Column* key = table.find(ColumnRole::ObjectKey)) {
                    const SeenObjects& objects = runner_.sets.at(gathered.set);
                    const int own = objects.axes().pageAt(found.first);
                    table = withChangedNumbers(table, key->name,
                                               [&](std::size_t, int label) { return objects.find(own, label); });
                }
                file.add(partSection(step, page, part), table);
            }
        }
    }

    TileFileWriter file;

private:
    void addImage(std::size_t slot, const Image& pixels) {
        if (runner_.setOfSlot[slot].empty()) {
            file.add(sectionName("image", slot),
                     cropToBox(pixels, image_.grid().window(tile_, image_.lateReach()) - origin_));
            file.addList(sectionName("type", slot), std::vector{PixelType{pixels.pixels().depth(), pixels.kind()}});
            return;
        }
        const SeenObjects& objects = runner_.sets.at(runner_.setOfSlot[slot]);
        // A window has two slices, even where its core has one.
        TileBox inner = core_.grown(-image_.lateReach() - 1);
        inner.begin.z = image_.grid().cutsSlices() ? inner.begin.z : 0;
        std::vector<LabelRun> runs;
        std::vector<LabelRun> spill;
        for (int page = 0; page < pixels.pageCount(); ++page) {
            const Position at = pixels.axes().positionOf(page);
            forEachLabelRun(pixels.pixels(page), [&](int y, int begin, int end, int label) {
                const int object = objects.find(objects.axes().pageAt(at), label);
                if (!objects.isCandidate(object))
                    return;
                const cv::Point3i first = origin_ + cv::Point3i(begin, y, at.slice);
                (inner.contains({first, first + cv::Point3i(end - begin, 1, 1)}) ? runs : spill)
                    .push_back({at.channel, at.frame, first, end - begin, object});
            });
        }
        file.addList(sectionName("runs", slot), runs);
        file.addList(sectionName("spill", slot), spill);
    }

    /// The rows that may belong to this tile, and where they were.
    std::pair<Table, std::vector<std::size_t>> ownRows(std::size_t slot) {
        const Table& given = *as<Table>(runner_.slots[slot]);
        const Axes& axes = runner_.geometries.at(slot).axes;
        const auto& columns = runner_.numberColumns.at(slot);
        const Column* pages = given.find(ColumnRole::Page);
        Table table = given;
        for (const StepRunner::NumberColumn& column : columns) {
            const SeenObjects& objects = runner_.sets.at(column.set);
            const Axes ofRows = objects.isVolume() ? axes.withoutSlices() : axes;
            table = withChangedNumbers(table, column.name, [&](std::size_t row, int label) {
                const int page = pages ? static_cast<int>(pages->number(row)) - 1 : 0;
                return objects.find(objects.axes().pageServing(ofRows, page), label);
            });
        }
        const auto placeIn = [&](const StepRunner::NumberColumn& column, std::size_t row) {
            return static_cast<int>(table.column(column.name).number(row));
        };
        std::vector<std::size_t> rows;
        for (std::size_t row = 0; row < table.rowCount(); ++row) {
            if (!runner_.sets.at(columns.front().set).isCandidate(placeIn(columns.front(), row)))
                continue;
            rows.push_back(row);
            for (const StepRunner::NumberColumn& other : std::span(columns).subspan(1)) {
                if (const int place = placeIn(other, row); place != 0)
                    runner_.requireWhole(runner_.sets.at(other.set), place);
            }
        }
        return {shiftedTable(pickRows(table, rows), origin_, runner_.geometries.at(slot).calibration), rows};
    }

    Regions ownOutlines(std::size_t slot, Regions regions) const {
        const SeenObjects& objects = runner_.sets.at(runner_.numberColumns.at(slot).front().set);
        for (Region& region : regions.items) {
            const Position at{region.channel.value_or(0), region.slice.value_or(0), region.frame.value_or(0)};
            region.label = objects.find(objects.axes().pageAt(at), region.label);
        }
        std::erase_if(regions.items, [&](const Region& region) { return !objects.isCandidate(region.label); });
        return shiftedRegions(std::move(regions), -origin_);
    }

    /// A branch goes with its row, or else belongs to the tile that holds its middle vertex.
    void addGraph(std::size_t slot, Graph graph) {
        for (Vertex& vertex : graph.vertices) {
            vertex.x += origin_.x;
            vertex.y += origin_.y;
            vertex.z += origin_.z;
        }
        const TileGrid& grid = image_.grid();
        const Axes before = graph.axes;
        graph.size = grid.whole().rect().size();
        graph.axes.slices = grid.cutsSlices() ? grid.whole().end.z : before.slices;
        std::vector<std::size_t> branches;
        for (std::size_t index = 0; index < graph.branches.size(); ++index) {
            Branch& branch = graph.branches[index];
            branch.page = graph.axes.pageAt(before.positionOf(branch.page));
            const Vertex& middle = graph.vertices[branch.vertices[branch.vertices.size() / 2]];
            // Centres are often whole or half numbers, which rounding errors must not move to another tile.
            const auto pixel = [](double at) { return cvFloor(at + 0.4999); };
            if (grid.tileAt({pixel(middle.x), pixel(middle.y), pixel(middle.z)}) == tile_)
                branches.push_back(index);
        }
        if (const std::optional<std::size_t> table = image_.program().rowsOfGraph(slot)) {
            auto [rows, kept] = ownRows(*table);
            file.add(sectionName("value", *table), rows);
            branches = std::move(kept);
        }
        file.add(sectionName("value", slot), graphBranches(graph, branches));
    }

    const TiledImage& image_;
    StepRunner& runner_;
    int tile_;
    TileBox core_;
    cv::Point3i origin_;
};

} // namespace

TileFileWriter resultsOfTile(const TiledImage& image, int tile, StepRunner& runner) {
    const TileProgram& program = image.program();
    ResultWriter writer(image, tile, runner);
    for (std::size_t slot = 0; slot < program.slots.size(); ++slot) {
        const bool isMadeHere = program.slots[slot] == Content::Pixels || program.slots[slot] == Content::Objects;
        const bool isGiven = image.inputs().isFile(slot) || image.inputs().constants()[slot];
        if (runner.slots[slot] && isMadeHere && !isGiven && program.outlivesTile(slot))
            writer.addSlot(slot);
    }
    for (const auto& [step, gathered] : runner.gathered)
        writer.addGathered(step, gathered);
    for (const auto& [name, objects] : runner.sets)
        writer.file.addList("objects-" + name, objects.all());
    // The largest pieces tell enough of the overlap that is needed.
    constexpr std::size_t mostCuts = 64;
    std::ranges::stable_sort(runner.cuts, std::greater{}, [](const TileBox& box) { return box.rect().area(); });
    runner.cuts.resize(std::min(runner.cuts.size(), mostCuts));
    writer.file.addList("cuts", runner.cuts);
    writer.file.addList("need", std::vector{runner.neededOverlap});
    return std::move(writer.file);
}

std::string partSection(std::size_t step, int page, std::size_t part) {
    return sectionName(sectionName(sectionName("part", step), page), part);
}

Diagnostics withExposedReadings(Diagnostics diagnostics, const TileStep& step) {
    for (auto& [parameter, reading] : std::exchange(diagnostics.readings, {})) {
        if (step.exposed.contains(parameter))
            diagnostics.readings.emplace(step.exposed.at(parameter), std::move(reading));
    }
    return diagnostics;
}

Graph graphBranches(const Graph& graph, const std::vector<std::size_t>& branches) {
    Graph picked = graph;
    picked.vertices.clear();
    picked.branches.clear();
    std::vector<int> places(graph.vertices.size(), -1);
    for (const std::size_t index : branches) {
        for (int& vertex : picked.branches.emplace_back(graph.branches.at(index)).vertices) {
            if (places[vertex] < 0) {
                places[vertex] = static_cast<int>(picked.vertices.size());
                picked.vertices.push_back(graph.vertices[vertex]);
            }
            vertex = places[vertex];
        }
    }
    return picked;
}

Table withChangedNumbers(const Table& table, const std::string& column,
                         const std::function<int(std::size_t, int)>& change) {
    std::vector<Column> columns = table.columns();
    auto& cells = std::get<Column::Integers>(std::ranges::find(columns, column, &Column::name)->cells);
    for (std::size_t row = 0; row < cells.size(); ++row)
        cells[row] = change(row, static_cast<int>(cells[row]));
    return Table(std::move(columns), table.plot());
}

} // namespace gyxel

#include "core/tiles/assembly/whole_objects.h"

#include "core/base/limits.h"
#include "core/files/regions/geojson_features.h"
#include "core/values/table_rows.h"

#include <algorithm>
#include <numeric>

namespace gyxel {
namespace {

std::vector<std::size_t> orderOf(const std::vector<RowKey>& keys) {
    std::vector<std::size_t> order(keys.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t row) { return keys[row]; });
    return order;
}

Table withOnlyColumns(const Table& table, const std::vector<std::string>& names) {
    std::vector<Column> columns;
    std::ranges::copy_if(table.columns(), std::back_inserter(columns), [&](const Column& column) {
        return names.empty() || std::ranges::count(names, column.name) > 0;
    });
    return Table(std::move(columns), table.plot());
}

/// Makes one vertex of those that lie at one place of a page, so that branches of different tiles meet.
Graph withSharedVertices(Graph graph) {
    const auto fine = [](double at) { return std::llround(at * 1000 + 0.123); };
    std::map<std::array<long long, 4>, int> byPlace;
    for (Branch& branch : graph.branches) {
        for (int& index : branch.vertices) {
            const Vertex& vertex = graph.vertices[index];
            index =
                byPlace.try_emplace({branch.page, fine(vertex.x), fine(vertex.y), fine(vertex.z)}, index).first->second;
        }
    }
    return graph;
}

} // namespace

KeptRows keptRows(const FinishedTiles& finished, std::size_t slot, int tile) {
    const ValuePtr stored = finished.open(tile).value(sectionName("value", slot));
    const Table& all = *as<Table>(stored);
    const auto& columns = finished.image.sample().numberColumns.at(slot);
    const Column& owners = all.column(columns.front().name);
    const Column* pages = all.find(ColumnRole::Page);
    KeptRows kept;
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < all.rowCount(); ++row) {
        const int number = finished.numbers(columns.front().set).keptNumber(tile, static_cast<int>(owners.number(row)));
        if (number == 0)
            continue;
        rows.push_back(row);
        kept.keys.push_back({pages ? static_cast<int>(pages->number(row)) : 0, 0, number, tile, static_cast<int>(row)});
    }
    kept.table = pickRows(all, rows);
    for (const StepRunner::NumberColumn& column : columns) {
        const ObjectNumbers& numbers = finished.numbers(column.set);
        kept.table = withChangedNumbers(kept.table, column.name,
                                        [&](std::size_t, int place) { return numbers.numberOf(tile, place); });
    }
    return kept;
}

Table wholeTable(const FinishedTiles& finished, std::size_t slot, const std::vector<std::string>& columns) {
    std::vector<KeptRows> parts(finished.image.grid().count());
    std::atomic<std::uint64_t> bytes = 0;
    finished.forEach([&](int tile) {
        parts[tile] = keptRows(finished, slot, tile);
        parts[tile].table = withOnlyColumns(parts[tile].table, columns);
        bytes += parts[tile].table.rowCount() * (parts[tile].table.columns().size() * sizeof(double) + sizeof(RowKey));
        checkMemory(2.0 * static_cast<double>(bytes), "the table of all tiles");
    });
    Table all;
    std::vector<RowKey> keys;
    for (const int tile : finished.tiles) {
        const KeptRows part = std::move(parts[tile]);
        all.append(part.table);
        keys.insert(keys.end(), part.keys.begin(), part.keys.end());
    }
    const std::vector<std::size_t> order = orderOf(keys);
    all = pickRows(all, order);
    const std::string counter = finished.image.program().counterOf(slot);
    if (counter.empty() || !all.find(counter))
        return all;
    int count = 0;
    return withChangedNumbers(all, counter, [&](std::size_t row, int) {
        return count = row > 0 && keys[order[row]].page == keys[order[row - 1]].page ? count + 1 : 1;
    });
}

Graph wholeGraph(const FinishedTiles& finished, std::size_t slot) {
    const std::optional<std::size_t> table = finished.image.program().rowsOfGraph(slot);
    std::optional<Graph> all;
    std::vector<RowKey> keys;
    for (const int tile : finished.tiles) {
        finished.progress.check();
        Graph part = *as<Graph>(finished.open(tile).value(sectionName("value", slot)));
        if (table) {
            std::vector<std::size_t> rows;
            for (const RowKey& key : keptRows(finished, *table, tile).keys) {
                rows.push_back(key.row);
                keys.push_back(key);
            }
            part = graphBranches(part, rows);
        } else {
            for (int row = 0; row < std::ssize(part.branches); ++row)
                keys.push_back({part.branches[row].page, 0, 0, tile, row});
        }
        if (!all)
            all = graphBranches(part, {});
        for (Branch& branch : part.branches) {
            for (int& vertex : branch.vertices)
                vertex += static_cast<int>(all->vertices.size());
            all->branches.push_back(std::move(branch));
        }
        all->vertices.insert(all->vertices.end(), part.vertices.begin(), part.vertices.end());
        checkMemory(3.0 * static_cast<double>(all->vertices.size() * sizeof(Vertex)), "the graph of all tiles");
    }
    return graphBranches(table ? *all : withSharedVertices(*all), orderOf(keys));
}

void writeWholeOutlines(const FinishedTiles& finished, std::size_t slot, const std::filesystem::path& scratch,
                        std::ostream& out) {
    const ObjectNumbers& numbers = finished.numbers(finished.image.sample().numberColumns.at(slot).front().set);
    SortedLines features(scratch);
    finished.forEach([&](int tile) {
        const ValuePtr stored = finished.open(tile).value(sectionName("value", slot));
        std::vector<RowKey> keys;
        std::vector<std::string> texts;
        for (Region region : as<Regions>(stored)->items) {
            const int place = region.label;
            region.label = numbers.keptNumber(tile, place);
            if (region.label == 0)
                continue;
            region.name = std::to_string(region.label);
            keys.push_back({numbers.pageOf(tile, place), region.slice.value_or(0), region.label, tile});
            texts.push_back(geoJsonFeature(region));
        }
        features.add(keys, {texts.begin(), texts.end()});
    });
    FeatureCollection collection(out);
    features.forEach([&](std::string_view feature) { collection.add(feature); });
    collection.finish();
}

} // namespace gyxel

#pragma once

#include "core/batch/plan/items.h"
#include "core/batch/plan/sweep.h"
#include "core/operator/registry.h"
#include "core/tiles/tile_settings.h"

namespace gyxel {

/// What a user asks of a batch.
struct BatchRequest {
    /// A macro, or any other operator.
    OperatorPtr op;
    /// The files, folders and patterns for each input.
    std::vector<std::vector<std::string>> sources;
    Arguments settings;
    std::vector<Sweep> sweeps;
    std::filesystem::path folder;
    /// Changes whenever code outside Gyxel, such as a plugin, may give other results.
    std::string environment;
    /// For every image, unless it is named with an option of the same kind.
    OpenOptions openOptions;
    /// If set, each image is worked on tile by tile.
    std::optional<TileSettings> tiles;
};

/// A request with its files found. A task is one item with one variant; tasks are numbered in the order of the rows.
struct BatchPlan {
    BatchRequest request;
    std::vector<BatchItem> items;
    std::vector<Variant> variants;
    /// What was left out, a sentence each.
    std::vector<std::string> notes;

    std::size_t taskCount() const { return items.size() * variants.size(); }
    const BatchItem& item(std::size_t task) const { return items.at(task / variants.size()); }
    const Variant& variant(std::size_t task) const { return variants[task % variants.size()]; }
    /// Its name in messages: "a.png", or "a.png (radius=2)".
    std::string taskName(std::size_t task) const;

    /// Where an image or a graph goes, below the folder of the results.
    std::string resultName(std::size_t task, std::size_t output, std::string_view extension) const;
    std::filesystem::path tablePath(const std::string& output) const { return request.folder / (output + ".csv"); }
    std::filesystem::path manifestPath() const { return request.folder / "manifest.json"; }
};

/// Writes nothing. Throws a `UsageError` for a wrong request, such as one that would overwrite an input, or `Error`.
BatchPlan planBatch(BatchRequest request);

/// Every `count`th task, starting with number `index`, which counts from 1.
struct Shard {
    int index = 1;
    int count = 1;

    /// Reads "K/N". Throws `UsageError`.
    static Shard parse(std::string_view text);
    std::vector<std::size_t> tasksOf(const BatchPlan& plan) const;
};

/// The `Shard::index` that has this task.
inline int shardOfTask(std::size_t task, int shardCount) {
    return static_cast<int>(task % shardCount) + 1;
}

/// The hidden folder, below that of the results, where runs keep their journals.
std::filesystem::path journalFolder(const std::filesystem::path& results);

} // namespace gyxel

#include "core/batch/merge.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/batch/records/journal.h"
#include "core/batch/records/merged_table.h"
#include "core/batch/shard_journal.h"
#include "core/batch/task.h"
#include "core/batch/tiles/tiled_batch.h"
#include "core/files/atomic_file.h"

#include <algorithm>
#include <set>

namespace gyxel {
namespace {

/// The records of the shards that have finished.
class FinishedShards {
public:
    FinishedShards(const BatchPlan& plan, int count) : plan_(plan), count_(count), state_(currentState()) {
        for (const auto& [index, time] : state_)
            journalOf_[index] =
                journals_.add(finishedJournal(plan.request.folder, {index, count}), Journals::Checksums::Trust);
    }

    bool changedSince() const { return currentState() != state_; }

    std::optional<TaskRecord> recordOf(std::size_t task) const {
        const auto journal = journalOf_.find(shardOfTask(task, count_));
        if (journal == journalOf_.end())
            return std::nullopt;
        std::vector<TaskRecord> records = recordsOf(plan_, task, journals_, journal->second);
        return records.empty() ? std::nullopt : std::optional(std::move(records.front()));
    }

private:
    using State = std::map<int, std::filesystem::file_time_type>;

    State currentState() const {
        State state;
        for (int index = 1; index <= count_ && static_cast<std::size_t>(index) <= plan_.taskCount(); ++index) {
            std::error_code missing;
            const auto time = last_write_time(finishedJournal(plan_.request.folder, {index, count_}), missing);
            if (!missing)
                state[index] = time;
        }
        return state;
    }

    const BatchPlan& plan_;
    int count_;
    State state_;
    Journals journals_;
    std::map<int, int> journalOf_;
};

/// Copies the rows that a task keeps in a file of their own, some at a time.
void writeMoreRows(const BatchPlan& plan, const TaskTable& rows, const MergedTable& table, std::ostream& out) {
    std::string_view afterHeader = rows.csv;
    takeCsvRow(afterHeader);
    const std::string header = rows.csv.substr(0, rows.csv.size() - afterHeader.size());
    std::ifstream file(plan.request.folder / rows.moreRows, std::ios::binary);
    if (!file)
        throw Error("the rows of a task were removed during this run; resume it");
    TaskTable some{rows.output, header, rows.axisColumns};
    bool isQuoted = false;
    for (std::string line; std::getline(file, line);) {
        some.csv.append(line).append("\n");
        isQuoted = isQuoted != (std::ranges::count(line, '"') % 2 == 1);
        if (constexpr std::size_t enough = 1 << 20; !isQuoted && some.csv.size() > enough) {
            table.writeRowsOf(some, out);
            some.csv = header;
        }
    }
    table.writeRowsOf(some, out);
}

void writeTable(const BatchPlan& plan, const RecordSource& recordOf, const std::string& output,
                const MergedTable& table) {
    writeAtomically(plan.tablePath(output), [&](std::ostream& out) {
        table.writeHeader(out);
        for (std::size_t task = 0; task < plan.taskCount(); ++task) {
            const TaskRecord record = recordOf(task).value_or(TaskRecord{});
            for (const TaskTable& rows : record.tables) {
                if (rows.output == output)
                    table.writeRowsOf(rows, out);
                if (rows.output == output && !rows.moreRows.empty())
                    writeMoreRows(plan, rows, table, out);
            }
        }
    });
}

using FilesByUnit = std::map<std::string, std::vector<const BatchItem*>>;

std::string mixedUnitsWarning(const FilesByUnit& filesByUnit) {
    std::vector<std::string> groups;
    for (const auto& [unit, files] : filesByUnit) {
        const std::string others = files.size() > 1 ? " and " + std::to_string(files.size() - 1) + " more" : "";
        groups.push_back(std::string(unit).append(" in ").append(files.front()->name).append(others));
    }
    return "The files have different units (" + join(groups, "; ") +
           "), so their sizes cannot be compared. Give them one unit with calibrate, or run them apart.";
}

} // namespace

MergeReport mergeRecords(const BatchPlan& plan, int shardCount, const RecordSource& recordOf,
                         const std::function<void(const std::string&)>& failed) {
    std::map<std::string, MergedTable> tables;
    for (const Port& output : plan.request.op->outputs) {
        const bool isLeftOut = plan.request.tiles && std::ranges::count(plan.request.tiles->leftOut, output.name) > 0;
        if (output.type == PortType::Table && !isLeftOut)
            tables.try_emplace(output.name);
    }
    std::set<int> unfinished;
    std::set<int> withFailures;
    std::size_t recorded = 0;
    std::size_t withWarnings = 0;
    // A sweep may change the unit on purpose, so each variant is checked alone.
    std::vector<FilesByUnit> filesByUnit(plan.variants.size());
    for (std::size_t task = 0; task < plan.taskCount(); ++task) {
        const auto record = recordOf(task);
        recorded += record ? 1 : 0;
        if (!record) {
            unfinished.insert(shardOfTask(task, shardCount));
        } else if (!record->failure.empty()) {
            withFailures.insert(shardOfTask(task, shardCount));
            failed(record->failure);
        } else {
            for (const TaskTable& rows : record->tables)
                tables[rows.output].addColumnsOf(rows);
            withWarnings += record->warnings.empty() ? 0 : 1;
            if (!record->unit.empty())
                filesByUnit[task % plan.variants.size()][record->unit].push_back(&plan.item(task));
        }
    }
    MergeReport report{
        {unfinished.begin(), unfinished.end()}, {withFailures.begin(), withFailures.end()}, {}, withWarnings};
    if (const auto mixed = std::ranges::max_element(filesByUnit, {}, &FilesByUnit::size); mixed->size() > 1)
        report.warning = mixedUnitsWarning(*mixed);
    if (recorded == 0)
        return report;
    for (const auto& [output, table] : tables) {
        writeTable(plan, recordOf, output, table);
        report.tables.push_back(plan.tablePath(output));
    }
    saveManifest(plan, recordOf, report.warning);
    return report;
}

MergeReport mergeShards(const BatchPlan& plan, int shardCount, const std::function<void(const std::string&)>& failed) {
    if (plan.request.tiles)
        return mergeTiledShards(plan, shardCount, failed);
    // A shard that finishes meanwhile writes more rows, and we may have replaced its files. So check again.
    while (true) {
        const FinishedShards shards(plan, shardCount);
        MergeReport report =
            mergeRecords(plan, shardCount, [&](std::size_t task) { return shards.recordOf(task); }, failed);
        if (!shards.changedSince())
            return report;
    }
}

std::vector<int> shardsToResume(const BatchPlan& plan, int shardCount) {
    if (plan.request.tiles)
        return tiledShardsToResume(plan, shardCount);
    const FinishedShards shards(plan, shardCount);
    const auto isThere = [&](const auto& file) {
        std::error_code ignored;
        return exists(plan.request.folder / file.first, ignored);
    };
    std::set<int> pending;
    for (std::size_t task = 0; task < plan.taskCount(); ++task) {
        const auto record = shards.recordOf(task);
        if (!record || !record->failure.empty() || record->lacksAxes ||
            record->inputStamp != inputStampOf(plan.item(task)) || !std::ranges::all_of(record->files, isThere))
            pending.insert(shardOfTask(task, shardCount));
    }
    return {pending.begin(), pending.end()};
}

} // namespace gyxel

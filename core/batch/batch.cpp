#include "core/batch/batch.h"

#include "core/base/error.h"
#include "core/batch/batch_counter.h"
#include "core/batch/records/journal.h"
#include "core/batch/shard_journal.h"
#include "core/batch/task.h"
#include "core/batch/tiles/tiled_batch.h"
#include "core/files/atomic_file.h"

#include <cmath>
#include <mutex>

namespace gyxel {
namespace {

class ShardRun {
public:
    ShardRun(const BatchPlan& plan, const BatchOptions& options, Progress& progress)
        : plan_(plan), options_(options), tasks_(options.shard.tasksOf(plan)), positions_(tasks_.size()),
          progress_(progress), counter_(options, tasks_.size()) {
        for (const std::filesystem::path& journal : allJournals(plan.request.folder)) {
            if (options.resume)
                journals_.add(journal);
        }
        const std::filesystem::path own = newOpenJournal(plan.request.folder, options.shard);
        writer_.emplace(own);
        ownJournal_ = journals_.add(own);
    }

    /// Until all tasks are done, or the run is cancelled.
    BatchTally runAll() {
        const DividedThreads threads(options_.threadSharers(tasks_.size()));
        try {
            runAsJobs(static_cast<int>(tasks_.size()), options_.jobs, progress_, [this](int index) { runTask(index); });
        } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): the tally tells that tasks are left.
        }
        writer_.reset();
        return counter_.tally();
    }

    std::optional<TaskRecord> recordOf(std::size_t task) const {
        const auto found = std::ranges::lower_bound(tasks_, task);
        return found != tasks_.end() && *found == task ? journals_.read(positions_[found - tasks_.begin()])
                                                       : std::nullopt;
    }

    void writeFinishedJournal() const {
        writeAtomically(finishedJournal(plan_.request.folder, options_.shard), [&](std::ostream& out) {
            for (const RecordPosition position : positions_) {
                const std::string entry = journals_.entryAt(position);
                if (entry.empty())
                    throw Error("the journal was changed during this run; resume it");
                out << entry;
            }
        });
        dropSupersededJournals(plan_.request.folder, options_.shard);
    }

private:
    /// Completes `record` from an earlier record that is up to date, if there is one.
    bool reuseEarlier(std::size_t task, TaskRecord& record) const {
        for (TaskRecord& earlier : recordsOf(plan_, task, journals_)) {
            if (isUpToDate(earlier, record, plan_.request.folder)) {
                earlier.inputStamp = record.inputStamp;
                record = std::move(earlier);
                return true;
            }
        }
        return false;
    }

    void runTask(std::size_t index) {
        const std::size_t task = tasks_[index];
        TaskRecord record = startRecord(plan_, task, hashes_);
        const bool kept = plan_.item(task).error.empty() && reuseEarlier(task, record);
        if (!kept) {
            Progress part = Progress::silentPartOf(progress_);
            performTask(plan_, task, record, gate_, part);
        }
        const TaskOutcome outcome = kept                     ? TaskOutcome::UpToDate
                                    : record.failure.empty() ? TaskOutcome::Done
                                                             : TaskOutcome::Failed;
        const std::string entry = JournalWriter::entryOf(record);
        const std::scoped_lock lock(writerGuard_);
        positions_[index] = {ownJournal_, writer_->append(entry)};
        counter_.add(reportOfTask(plan_, task, outcome, record), 1, record.failure.empty() && !record.notes.empty());
    }

    const BatchPlan& plan_;
    const BatchOptions& options_;
    const std::vector<std::size_t> tasks_;
    std::vector<RecordPosition> positions_;
    Journals journals_;
    int ownJournal_ = 0;
    Progress& progress_;
    BatchCounter counter_;
    MemoryGate gate_;
    InputHashes hashes_;
    std::mutex writerGuard_;
    std::optional<JournalWriter> writer_;
};

} // namespace

BatchReport runBatch(const BatchPlan& plan, const BatchOptions& options, Progress& progress) {
    if (plan.request.tiles)
        return runTiledBatch(plan, options, progress);
    const ShardLock lock(plan.request.folder, options.shard);
    reopenShard(plan.request.folder, options.shard, options.resume);
    // Other shards may be writing their own files, and the manifest, at this moment.
    const bool alone = options.shard.count == 1;
    if (alone) {
        removeUnfinishedFiles(plan);
        savePendingManifest(plan);
    }

    BatchReport report;
    {
        ShardRun run(plan, options, progress);
        report.tally = run.runAll();
        report.cancelled = report.tally.finished() < report.tally.total;
        if (!report.cancelled)
            run.writeFinishedJournal();
        else if (alone)
            saveManifest(plan, [&](std::size_t task) { return run.recordOf(task); });
    }
    if (!report.cancelled)
        report.merged = mergeShards(plan, options.shard.count, [](const std::string&) {});
    return report;
}

std::string formatDuration(double seconds) {
    const long long minutes = std::llround(seconds / 60);
    if (seconds < 90)
        return std::to_string(std::llround(std::ceil(seconds))) + " s";
    if (minutes < 90)
        return std::to_string(minutes) + " min";
    return std::to_string(minutes / 60) + " h " + std::to_string(minutes % 60) + " min";
}

} // namespace gyxel

#include "core/batch/batch.h"

#include "core/base/error.h"
#include "core/batch/manifest.h"
#include "core/batch/records/journal.h"
#include "core/batch/shard_journal.h"
#include "core/batch/task.h"
#include "core/files/atomic_file.h"

#include <chrono>
#include <cmath>
#include <thread>

namespace gyxel {
namespace {

/// Removes the hidden files that a killed run was writing.
void removeUnfinishedFiles(const BatchPlan& plan) {
    std::error_code ignored;
    const auto tidy = [&](const std::filesystem::directory_entry& entry) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with(".gyxel-") && name.ends_with(".part"))
            remove(entry.path(), ignored);
    };
    for (const auto& folder : {plan.order.folder, journalFolder(plan.order.folder)})
        std::ranges::for_each(std::filesystem::directory_iterator(folder, ignored), tidy);
    constexpr auto options = std::filesystem::directory_options::skip_permission_denied;
    for (const Port& output : plan.order.op->outputs)
        std::ranges::for_each(
            std::filesystem::recursive_directory_iterator(plan.order.folder / output.name, options, ignored), tidy);
}

class ShardRun {
public:
    ShardRun(const BatchPlan& plan, const BatchOptions& options, Progress& progress)
        : plan_(plan), options_(options), tasks_(options.shard.tasksOf(plan)), places_(tasks_.size()),
          stop_(progress, 0, 1) {
        tally_.total = tasks_.size();
        for (const std::filesystem::path& journal : allJournals(plan.order.folder)) {
            if (options.resume)
                journals_.add(journal);
        }
        const std::filesystem::path own = newOpenJournal(plan.order.folder, options.shard);
        writer_.emplace(own);
        ownJournal_ = journals_.add(own);
    }

    BatchTally runAll() {
        {
            std::vector<std::jthread> workers;
            for (std::size_t job = 1; job < std::min<std::size_t>(options_.jobs, tasks_.size()); ++job) {
                try {
                    workers.emplace_back([this] { work(); });
                } catch (const std::system_error&) {
                    break; // The system has no more threads to give; those that run do it all.
                }
            }
            work();
        }
        writer_.reset();
        if (fault_)
            std::rethrow_exception(fault_);
        return tally_;
    }

    std::optional<TaskRecord> recordOf(std::size_t task) const {
        const auto found = std::ranges::lower_bound(tasks_, task);
        return found != tasks_.end() && *found == task ? journals_.read(places_[found - tasks_.begin()]) : std::nullopt;
    }

    void leaveFinishedJournal() const {
        writeAtomically(finishedJournal(plan_.order.folder, options_.shard), [&](std::ostream& out) {
            for (const RecordPlace place : places_) {
                const std::string entry = journals_.entryAt(place);
                if (entry.empty())
                    throw Error("the journal has changed under this run; resume it");
                out << entry;
            }
        });
        dropSupersededJournals(plan_.order.folder, options_.shard);
    }

private:
    void work() {
        try {
            for (std::size_t turn = next_++; turn < tasks_.size(); turn = next_++) {
                stop_.check();
                settle(turn);
            }
        } catch (const Cancelled&) {
            return;
        } catch (...) {
            const std::scoped_lock lock(guard_);
            fault_ = fault_ ? fault_ : std::current_exception();
            stop_.cancel();
        }
    }

    /// Completes `record` from an earlier one, if one still holds.
    bool takeOver(TaskRecord& record) const {
        for (const RecordPlace place : journals_.placesOf(record.identity)) {
            if (auto earlier = journals_.read(place); earlier && isUpToDate(*earlier, record, plan_.order.folder)) {
                earlier->stamp = record.stamp;
                record = std::move(*earlier);
                return true;
            }
        }
        return false;
    }

    void settle(std::size_t turn) {
        const std::size_t task = tasks_[turn];
        TaskRecord record = startRecord(plan_, task);
        const bool kept = plan_.item(task).fault.empty() && takeOver(record);
        if (!kept) {
            Progress part(stop_, 0, 0);
            performTask(plan_, task, record, gate_, part);
        }
        const TaskOutcome outcome = kept                     ? TaskOutcome::UpToDate
                                    : record.failure.empty() ? TaskOutcome::Done
                                                             : TaskOutcome::Failed;
        TaskReport news{plan_.taskName(task), outcome, record.failure};
        for (const auto& [name, hash] : record.files)
            news.files.push_back(name);
        const std::string entry = JournalWriter::entryOf(record);

        const std::scoped_lock lock(guard_);
        places_[turn] = {ownJournal_, writer_->append(entry)};
        count(outcome);
        tally_.withNotices += outcome != TaskOutcome::Failed && !record.notices.empty() ? 1 : 0;
        news.tally = tally_;
        if (options_.listener)
            options_.listener(news);
    }

    void count(TaskOutcome outcome) {
        ++(outcome == TaskOutcome::Done     ? tally_.done
           : outcome == TaskOutcome::Failed ? tally_.failed
                                            : tally_.upToDate);
        const auto now = std::chrono::steady_clock::now();
        if (tally_.done == 0) {
            start_ = now; // What a resumed run skips at first says nothing of the pace.
            return;
        }
        const std::chrono::duration<double> spent = now - start_;
        tally_.secondsLeft =
            spent.count() / static_cast<double>(tally_.done) * static_cast<double>(tally_.total - tally_.finished());
    }

    const BatchPlan& plan_;
    const BatchOptions& options_;
    const std::vector<std::size_t> tasks_;
    std::vector<RecordPlace> places_;
    Journals journals_;
    int ownJournal_ = 0;
    /// Cancelled with the whole batch, and by a fault that no task can get past.
    Progress stop_;
    MemoryGate gate_;
    std::atomic<std::size_t> next_ = 0;

    std::mutex guard_;
    std::optional<JournalWriter> writer_;
    BatchTally tally_;
    std::exception_ptr fault_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

} // namespace

BatchReport runBatch(const BatchPlan& plan, const BatchOptions& options, Progress& progress) {
    const ShardLock lock(plan.order.folder, options.shard);
    reopenShard(plan.order.folder, options.shard, options.resume);
    // Other shards may be writing their own files, and the manifest, at this moment.
    const bool alone = options.shard.count == 1;
    const auto leaveManifest = [&](const RecordSource& recordOf) {
        writeAtomically(plan.manifestPath(), [&](std::ostream& out) { writeManifest(plan, recordOf, out); });
    };
    if (alone) {
        removeUnfinishedFiles(plan);
        leaveManifest([](std::size_t) { return std::nullopt; }); // After a kill, none may claim that all is done.
    }

    BatchReport report;
    {
        ShardRun run(plan, options, progress);
        report.tally = run.runAll();
        report.cancelled = report.tally.finished() < report.tally.total;
        if (!report.cancelled)
            run.leaveFinishedJournal();
        else if (alone)
            leaveManifest([&](std::size_t task) { return run.recordOf(task); });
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

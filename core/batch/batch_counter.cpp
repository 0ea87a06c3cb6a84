#include "core/batch/batch_counter.h"

namespace gyxel {

TaskReport reportOfTask(const BatchPlan& plan, std::size_t task, TaskOutcome outcome, const TaskRecord& record) {
    TaskReport report{plan.taskName(task), outcome, record.failure};
    for (const std::string& warning : record.warnings)
        report.warnings.push_back(report.name + ": " + warning);
    for (const auto& [name, hash] : record.files)
        report.files.push_back(name);
    return report;
}

void BatchCounter::add(TaskReport report, std::size_t count, bool hasNotes) {
    const std::scoped_lock lock(guard_);
    (report.outcome == TaskOutcome::Done     ? tally_.done
     : report.outcome == TaskOutcome::Failed ? tally_.failed
                                             : tally_.upToDate) += count;
    tally_.withWarnings += report.warnings.empty() ? 0 : 1;
    tally_.withNotes += hasNotes ? 1 : 0;
    const auto now = std::chrono::steady_clock::now();
    if (tally_.done == 0)
        start_ = now; // What a resumed run skips must not count towards its speed.
    else
        tally_.secondsLeft = std::chrono::duration<double>(now - start_).count() / static_cast<double>(tally_.done) *
                             static_cast<double>(tally_.total - tally_.finished());
    report.tally = tally_;
    if (options_.listener)
        options_.listener(report);
}

void BatchCounter::addToTotal(std::size_t count) {
    const std::scoped_lock lock(guard_);
    tally_.total += count;
}

BatchTally BatchCounter::tally() const {
    const std::scoped_lock lock(guard_);
    return tally_;
}

} // namespace gyxel

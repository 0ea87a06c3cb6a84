#pragma once

#include "core/base/jobs.h"
#include "core/batch/plan/plan.h"
#include "core/batch/records/input_state.h"
#include "core/batch/records/journal.h"
#include "core/operator/diagnostics.h"

namespace gyxel {

/// Removes the hidden files that a killed run was writing.
void removeUnfinishedFiles(const BatchPlan& plan);

/// `TaskRecord::identity`.
std::string identityOf(const BatchPlan& plan, std::size_t task);
/// `table` as the rows that a task adds to `output`, with the columns for its file and its swept parameters.
TaskTable taskTableOf(const BatchPlan& plan, std::size_t task, const std::string& output, const Table& table);
void recordDiagnostics(const Diagnostics& diagnostics, TaskRecord& record);
/// `failure` as one line that names the file of the task.
std::string failureOfTask(const BatchPlan& plan, std::size_t task, const std::exception& failure);

/// The records of a task in `journals`, those that release 1.0 wrote included.
std::vector<TaskRecord> recordsOf(const BatchPlan& plan, std::size_t task, const Journals& journals,
                                  std::optional<int> onlyJournal = std::nullopt);
std::string inputStampOf(const BatchItem& item);

/// The record of a task that has yet to run: its identity, and the state of its inputs.
TaskRecord startRecord(const BatchPlan& plan, std::size_t task, InputHashes& hashes);
/// Whether `earlier` succeeded on the inputs that `started` saw, and the files that it wrote are still the same.
bool isUpToDate(const TaskRecord& earlier, const TaskRecord& started, const std::filesystem::path& folder);
/// Reads the inputs, computes, writes the images and completes `record`. Throws nothing but `Cancelled`.
void performTask(const BatchPlan& plan, std::size_t task, TaskRecord& record, MemoryGate& gate, Progress& progress);

} // namespace gyxel

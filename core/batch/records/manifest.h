#pragma once

#include "core/batch/plan/plan.h"
#include "core/batch/records/task_record.h"

namespace gyxel {

/// The record of a task; nothing if it has not run.
using RecordSource = std::function<std::optional<TaskRecord>(std::size_t task)>;

/// Saves manifest.json: version, macros, parameters, the `warning` about the whole batch, and the hashes and outcome
/// of every task. It holds no time and no host, so that equal runs give equal bytes. Throws `Error`.
void saveManifest(const BatchPlan& plan, const RecordSource& recordOf, const std::string& warning = {});
/// Saves one in which every task is pending. Each run does this first, so that none says "complete" after a kill.
void savePendingManifest(const BatchPlan& plan);

} // namespace gyxel

#pragma once

#include "core/batch/plan/plan.h"
#include "core/batch/records/task_record.h"

#include <ostream>

namespace gyxel {

/// The record of a task; nothing if it has not run.
using RecordSource = std::function<std::optional<TaskRecord>(std::size_t task)>;

/// Writes manifest.json: version, macros, parameters, the `warning` about the whole batch, and the hashes and outcome
/// of every task. It holds no time and no host, so that equal runs give equal bytes.
void writeManifest(const BatchPlan& plan, const RecordSource& recordOf, const std::string& warning, std::ostream& out);

} // namespace gyxel

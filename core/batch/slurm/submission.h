#pragma once

#include "core/batch/plan/plan.h"
#include "core/batch/slurm/sbatch_options.h"

namespace gyxel {

/// A batch as a Slurm job array of shards, and a job that merges them once they have all ended.
struct SlurmSubmission {
    /// The program and the arguments of the plain run, without `--shard` and `--resume`.
    std::vector<std::string> command;
    /// Where `command` is to run.
    std::filesystem::path workingFolder;
    /// The folder of the results. Scripts and logs go into its sub-folder `slurm`.
    std::filesystem::path results;
    int shardCount = 1;
    /// The shards to submit, in ascending order. With none, only the merge is submitted.
    std::vector<int> shards;
    /// Whether their earlier results are kept.
    bool resume = false;
    SbatchOptions options;
};

/// A shell script that writes the two job scripts and submits them. Every name in it is quoted.
std::string slurmScript(const SlurmSubmission& submission);

/// Marks the shards as unfinished, saves that script as slurm/submit.sh, runs it, and returns its output. Throws an
/// `Error` with the message of sbatch. If no job was accepted, the folder of the results is left as it was.
std::string submitToSlurm(const SlurmSubmission& submission);

} // namespace gyxel

#include "app/cli/commands.h"

#include "app/cli/console.h"
#include "app/cli/progress_display.h"
#include "app/cli/run_report.h"
#include "app/cli/settings.h"
#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/batch/shard_journal.h"
#include "core/batch/slurm/submission.h"
#include "core/batch/tiles/tiled_batch.h"
#include "core/operator/ignored_parameters.h"
#include "plugins/host/catalogue/revisions.h"

#include <algorithm>
#include <csignal>
#include <iostream>
#include <numeric>

namespace gyxel::cli {
namespace {

/// Takes the words `input=FOLDER` out of `words`, and returns their values for each input.
std::vector<std::vector<std::string>> takeNamedSources(std::vector<std::string>& words, const Operator& op) {
    std::vector<std::vector<std::string>> sources(op.inputs.size());
    std::erase_if(words, [&](const std::string& word) {
        const std::string name = word.substr(0, word.find('='));
        const auto port = std::ranges::find(op.inputs, name, &Port::name);
        std::error_code ignored;
        if (name == word || port == op.inputs.end() || op.findParameter(name) || std::filesystem::exists(word, ignored))
            return false;
        sources[port - op.inputs.begin()].push_back(word.substr(name.size() + 1));
        return true;
    });
    return sources;
}

/// Assigns `files` to the inputs that have none yet. If only one is required it gets them all; otherwise each gets one.
void assignSources(const std::vector<std::string>& files, const Operator& op,
                   std::vector<std::vector<std::string>>& sources) {
    std::vector<std::size_t> open;
    std::vector<std::string> needed;
    for (std::size_t i = 0; i < sources.size(); ++i) {
        if (sources[i].empty())
            open.push_back(i);
        if (sources[i].empty() && !op.inputs[i].isOptional)
            needed.push_back(op.inputs[i].name);
    }
    if (files.empty())
        return;
    if (open.empty())
        throw UsageError(files.front() + ": " + op.id + " has no input left for this; it is " + op.signature());
    if (needed.size() <= 1) {
        sources[open.front()] = files;
        return;
    }
    if (files.size() < needed.size() || files.size() > open.size())
        throw UsageError(op.id + " takes the inputs " + join(needed, ", ") +
                         "; give one folder, file or quoted pattern for each, not " + std::to_string(files.size()));
    for (std::size_t i = 0; i < files.size(); ++i)
        sources[open[i]] = {files[i]};
}

BatchRequest batchRequestOf(const Request& request, const OperatorPtr& op, const Registry& registry) {
    if (request.outputs.size() != 1 || request.outputs.front() == "-")
        throw UsageError("name one folder for the results, with -o FOLDER");
    std::vector<std::string> words = request.words;
    BatchRequest batch{.op = op, .sources = takeNamedSources(words, *op), .folder = request.outputs.front()};
    FilesAndSettings call = sortWords(words, *op);
    batch.environment = pluginRevisions(*op);
    batch.openOptions = OpenOptions::parse(join(request.openOptions, ","));
    batch.settings = std::move(call.settings);
    assignSources(call.files, *op, batch.sources);
    for (const std::string& sweep : request.sweeps)
        batch.sweeps.push_back(parseSweep(sweep, *op));
    if (request.tileSize > 0) {
        TileSettings& tiles = batch.tiles.emplace(registry, request.tileSize);
        tiles.overlap = request.overlap;
        tiles.savesOutlines = request.geoJson;
        if (!request.leftOut.empty())
            tiles.leftOut = splitText(join(request.leftOut, ","), ',');
    }
    return batch;
}

/// The first Ctrl+C or termination stops the batch cleanly; a second one ends the process.
Progress& interruptibleProgress() {
    static Progress progress;
    for (const int number : {SIGINT, SIGTERM}) {
        const auto before = std::signal(number, [](int received) {
            progress.cancel();
            std::signal(received, SIG_DFL);
        });
        if (before == SIG_IGN)
            std::signal(number, SIG_IGN);
    }
#ifdef SIGPIPE
    std::signal(SIGPIPE, SIG_IGN); // The batch goes on if the program that reads its progress ends.
#endif
    return progress;
}

std::string shardList(const std::vector<int>& shards) {
    constexpr std::size_t maxListed = 20;
    std::vector<std::string> numbers(std::min(shards.size(), maxListed));
    std::ranges::transform(shards.begin(), shards.begin() + std::ssize(numbers), numbers.begin(),
                           [](int shard) { return std::to_string(shard); });
    return (shards.size() == 1 ? "shard " : "shards ") + join(numbers, ", ") + (shards.size() > maxListed ? "…" : "");
}

std::string withWarnings(std::size_t count) {
    return count == 0 ? "" : "; " + std::to_string(count) + " with warnings, which the manifest lists";
}

bool runHere(const Request& request, const BatchPlan& plan, Shard shard) {
    const BatchReport report = [&] {
        ProgressDisplay display;
        const BatchOptions options{.jobs = request.jobs > 0 ? request.jobs : threadCount(),
                                   .resume = request.resume,
                                   .shard = shard,
                                   .listener = [&](const TaskReport& task) { display.show(task); },
                                   .dividesThreads = true};
        return runBatch(plan, options, interruptibleProgress());
    }();
    const BatchTally& tally = report.tally;
    std::cout << tally.done << " done, " << tally.upToDate << " up to date, " << tally.failed << " failed"
              << withWarnings(tally.withWarnings) << ". The results are in " << printable(plan.request.folder.string())
              << '\n';
    if (!report.merged.unfinishedShards.empty())
        std::cout << "The tables and the manifest still lack " << shardList(report.merged.unfinishedShards) << '\n';
    std::cout.flush().clear();
    if (!report.merged.warning.empty())
        tell("warning: " + report.merged.warning);
    if (tally.withNotes > 0)
        tell("note: " + plan.manifestPath().string() + " has notices for " + std::to_string(tally.withNotes) +
             " of the files.");
    if (report.cancelled)
        throw Error("stopped with " + std::to_string(tally.total - tally.finished()) +
                    " to go; continue with --resume");
    finishReport(request, plan, report.merged, interruptibleProgress());
    return tally.failed == 0;
}

bool mergeHere(const Request& request, const BatchPlan& plan) {
    const int count = request.mergedShards;
    const MergeReport report = mergeShards(plan, count, [](const std::string& line) { tell("gyxel-cli: " + line); });
    if (!report.warning.empty())
        tell("warning: " + report.warning);
    Progress progress;
    finishReport(request, plan, report, progress);
    const std::string remedy =
        "; run the same command with --resume --shard K/" + std::to_string(count) + ", or with --resume --slurm";
    if (!report.unfinishedShards.empty())
        throw Error(shardList(report.unfinishedShards) + " did not finish with this macro and these settings" + remedy);
    if (!report.failedShards.empty())
        throw Error("files failed in " + shardList(report.failedShards) + ", and have no rows" + remedy);
    std::cout << "Merged " << count << " shards" << withWarnings(report.withWarnings) << ". The results are in "
              << printable(plan.request.folder.string()) << '\n';
    return true;
}

/// The command that each job runs.
std::vector<std::string> plainCommand(const Request& request) {
    std::vector<std::string> words{(programFolder() / "gyxel-cli").string(), "run", request.subject};
    words.insert(words.end(), request.words.begin(), request.words.end());
    words.push_back("--output=" + request.outputs.front());
    for (const std::string& sweep : request.sweeps)
        words.insert(words.end(), {"--sweep", sweep});
    for (const std::string& options : request.openOptions)
        words.push_back("--open=" + options);
    if (request.report)
        words.emplace_back("--report");
    if (request.tileSize > 0)
        words.push_back("--tiles=" + std::to_string(request.tileSize));
    if (request.overlap)
        words.push_back("--overlap=" + std::to_string(*request.overlap));
    for (const std::string& outputs : request.leftOut)
        words.push_back("--leave-out=" + outputs);
    if (request.geoJson)
        words.emplace_back("--geojson");
    if (request.jobs > 0)
        words.insert(words.end(), {"--jobs", std::to_string(request.jobs)});
    if (request.threads > 0)
        words.insert(words.end(), {"--threads", std::to_string(request.threads)});
    return words;
}

void submit(const Request& request, const BatchPlan& plan, Shard only) {
    constexpr int defaultShards = 10;
    int count = request.slurmShards;
    if (count == 0)
        count = request.resume ? lastShardCount(plan.request.folder).value_or(defaultShards) : defaultShards;
    count = request.shard.empty() ? static_cast<int>(std::min<std::size_t>(count, countWork(plan))) : only.count;

    SlurmSubmission submission{plainCommand(request), std::filesystem::current_path(), plan.request.folder, count};
    submission.resume = request.resume;
    submission.options = parseSbatchOptions(request.sbatchOptions);
    if (const std::string& indexes = submission.options.arrayIndexes;
        !indexes.empty() && indexes != "1-" + std::to_string(count))
        tell("note: the indexes " + indexes + " of --array are ignored, since the batch has " + std::to_string(count) +
             " shards. Use --shards to change their number.");
    if (!request.shard.empty()) {
        submission.shards = {only.index};
    } else if (request.resume) {
        submission.shards = shardsToResume(plan, count);
    } else {
        submission.shards.resize(count);
        std::iota(submission.shards.begin(), submission.shards.end(), 1);
    }
    if (request.printScripts) {
        std::cout << slurmScript(submission);
        return;
    }
    std::cout << submitToSlurm(submission) << "The results and logs will be in "
              << printable(plan.request.folder.string()) << '\n';
}

} // namespace

bool runMacro(const Request& request, const OperatorPtr& op, const Registry& registry) {
    const Shard shard = request.shard.empty() ? Shard{} : Shard::parse(request.shard);
    const BatchPlan plan = planBatch(batchRequestOf(request, op, registry));
    checkReportPlace(request, plan);
    for (const std::string& note : plan.notes)
        tell("note: " + note);
    std::vector<Arguments> calls(plan.variants.size());
    std::ranges::transform(plan.variants, calls.begin(), &Variant::arguments);
    for (const std::string& warning : warningsOfIgnoredParameters(*op, calls))
        tell("warning: " + warning);
    if (request.mergedShards > 0)
        return mergeHere(request, plan);
    if (!request.slurm)
        return runHere(request, plan, shard);
    submit(request, plan, shard);
    return true;
}

} // namespace gyxel::cli

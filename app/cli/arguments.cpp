#include "app/cli/request.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/base/version.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace gyxel::cli {
namespace {

class Grammar {
public:
    Grammar() {
        addCommonOptions(app_);
        app_.require_subcommand(0, 1);
        app_.footer("'gyxel-cli COMMAND --help' tells more. Exit status: 0 done, 1 failed, 2 wrong call.\n"
                    "PATH#OPTIONS opens part of a file: series=2, level=1, x=100:612, y=, z=, volume, stack, "
                    "raw=400x400x400:uint8.");
        CLI::App& list = command(app_, "list", Command::List, "List the operators, macros and plugins");
        list.add_flag("--json", request_.json, "As an array of {id, inputs, parameters, outputs, ...}");
        CLI::App& help = command(app_, "help", Command::Help, "Explain an operator and its parameters");
        help.add_option("OPERATOR", request_.subject, "An id, or the path of a macro");
        CLI::App& info = command(app_, "info", Command::Info, "Show the size, kind and scale of a file");
        info.add_option("FILE", request_.subject, "An image, a table or a graph; PATH#OPTIONS for part of an image")
            ->required();
        info.add_flag("--json", request_.json, "As one JSON object");
        addApply();
        addRun();
        addPlugin();
    }

    Request parse(std::vector<std::string> words) {
        const auto dashes = std::ranges::find(words, "--");
        const std::vector<std::string> literal(dashes == words.end() ? dashes : dashes + 1, words.end());
        words.erase(dashes, words.end());
        // CLI11 must not take the words after "--" for options, nor a word in brackets for a list.
        for (const std::string& word : literal)
            words.push_back(word.starts_with('-') ? "./" + word : word);
        for (std::string& word : words) {
            if (word.starts_with('[') && word.ends_with(']'))
                word.insert(0, "./");
        }
        std::ranges::reverse(words);
        try {
            app_.parse(words);
        } catch (const CLI::CallForHelp&) {
            return {.subject = helpText()};
        } catch (const CLI::CallForVersion&) {
            return {.subject = "gyxel-cli " + std::string(version()) + "\n"};
        } catch (const CLI::ParseError& error) {
            refuseLeftovers();
            throw UsageError(error.what() + pointerToHelp());
        }
        refuseLeftovers();
        if (request_.command == Command::Print)
            throw UsageError("name a command: " + join(commandNames(), ", ") + pointerToHelp());
        if (request_.command == Command::Help) {
            const CLI::App* about = subcommandNamed(request_.subject);
            if (about || request_.subject.empty())
                return {.subject = app_.get_formatter()->make_help(about ? about : &app_,
                                                                   std::string(trim("gyxel-cli " + request_.subject)),
                                                                   CLI::AppFormatMode::Normal)};
        }
        return request_;
    }

private:
    void addCommonOptions(CLI::App& app) {
        app.allow_extras();
        app.set_version_flag("--version", "", "Print the version and exit");
        addCount(app, "--threads", request_.threads, "Threads to compute with; all cores by default");
    }

    static CLI::Option* addCount(CLI::App& app, const std::string& name, int& count, const std::string& help) {
        const auto store = [&count, name](const CLI::results_t& given) {
            constexpr int most = 1'000'000;
            const auto number = parseInteger(given.back());
            if (!number || *number < 1 || *number > most)
                throw UsageError(name + " must be a whole number from 1 to " + std::to_string(most) + ", not '" +
                                 given.back() + "'");
            count = static_cast<int>(*number);
            return true;
        };
        return app.add_option(name, store, help)->type_name("N");
    }

    static CLI::Option* addRepeated(CLI::App& app, const std::string& name, std::vector<std::string>& values,
                                    const std::string& form, const std::string& help) {
        return app.add_option(name, values, help)->allow_extra_args(false)->option_text(form);
    }

    CLI::App& command(CLI::App& parent, const std::string& name, Command chosen, const std::string& help) {
        CLI::App& app = *parent.add_subcommand(name, help);
        addCommonOptions(app);
        app.footer(std::string());
        app.preparse_callback([this, chosen](std::size_t) { request_.command = chosen; });
        return app;
    }

    void addApply() {
        CLI::App& apply = command(app_, "apply", Command::Apply, "Run one operator or macro on one set of inputs");
        apply.add_option("OPERATOR", request_.subject, "An id, or the path of a macro")->required();
        apply.add_option("INPUT", request_.words, "Files in the order of the inputs, and name=value settings");
        addRepeated(apply, "-o,--output", request_.outputs, "OUT",
                    "Once for each output, in order. The extension picks the format; - prints a table");
        addCount(apply, "--time", request_.timedRuns, "Compute N times, and print the median as compute_ms");
    }

    void addRun() {
        CLI::App& run = command(app_, "run", Command::Run, "Run a macro on many files");
        run.add_option("MACRO", request_.subject, "A path, or the name of a stock macro")->required();
        run.add_option("FILE_OR_FOLDER", request_.words, "Files, folders, patterns, and name=value settings");
        addRepeated(run, "-o,--output", request_.outputs, "FOLDER", "Where the results go");
        addCount(run, "--jobs", request_.jobs,
                 "Files or tiles to work on at once; as many as there are threads by default");
        run.add_flag("--resume", request_.resume, "Redo only what is missing or out of date");
        run.add_flag("--report", request_.report,
                     "Also write report.html: pictures, outliers, plots, parameters and methods");
        addRepeated(run, "--sweep", request_.sweeps, "name=a,b,c", "Run every file with each of these values");
        addRepeated(run, "--open", request_.openOptions, "OPTIONS",
                    "Open every image as if it were named PATH#OPTIONS, as in --open level=1,volume");
        addTiles(run);
        CLI::Option* shard = run.add_option("--shard", request_.shard, "Do only part K of N; K counts from 1");
        shard->option_text("K/N");
        CLI::Option* slurm = run.add_flag("--slurm", request_.slurm, "Submit the shards and their merge to Slurm");
        addCount(run, "--shards", request_.slurmShards, "How many shards to submit")->needs(slurm)->excludes(shard);
        addRepeated(run, "--sbatch", request_.sbatchOptions, "OPTION", "Pass this on, as in --sbatch=--time=30")
            ->needs(slurm);
        run.add_flag("--print-scripts", request_.printScripts, "Print the job scripts, and submit nothing")
            ->needs(slurm);
        addCount(run, "--merge", request_.mergedShards, "Only merge the tables of N shards")
            ->excludes(shard)
            ->excludes(slurm);
        run.footer(
            "For a macro with several inputs, give one folder or pattern for each, in order or as INPUT=FOLDER.\n"
            "Their files are paired by name.");
    }

    void addTiles(CLI::App& run) {
        CLI::Option* tiles = addCount(run, "--tiles", request_.tileSize,
                                      "Work on large images in tiles of this side, such as 2048; 256 for a volume");
        tiles->type_name("SIZE");
        const auto storeOverlap = [this](const CLI::results_t& given) {
            const auto number = parseInteger(given.back());
            if (!number || *number < 0 || *number > maxSide)
                throw UsageError("--overlap must be a whole number from 0 to " + std::to_string(maxSide) + ", not '" +
                                 given.back() + "'");
            request_.overlap = static_cast<int>(*number);
            return true;
        };
        run.add_option("--overlap", storeOverlap,
                       "Pixels that a tile sees beyond its edges; by default what the steps need")
            ->type_name("N")
            ->needs(tiles);
        addRepeated(run, "--leave-out", request_.leftOut, "OUTPUTS",
                    "Do not compute these outputs on tiles, as in --leave-out picture")
            ->needs(tiles);
        run.add_flag("--geojson", request_.geoJson, "Also save the labels from tiles as outlines for QuPath")
            ->needs(tiles);
    }

    void addPlugin() {
        CLI::App& plugin = command(app_, "plugin", Command::Print, "Start, build, list or remove plugins");
        CLI::App& start = command(plugin, "new", Command::PluginNew, "Write the starter files of a plugin");
        start.add_option("ID", request_.subject, "The id of its operator")->required();
        start.add_option("--language", request_.language, "c, c++, fortran, pascal or python")->required();
        start.add_option("--dir", request_.folder, "The folder to write to")->required();
        CLI::App& build = command(plugin, "build", Command::PluginBuild, "Build, test and install a plugin");
        build.add_option("FOLDER", request_.subject, "The plugin's folder")->required();
        build.add_flag("--no-test", request_.skipTest, "Install it without running its test.json");
        command(plugin, "list", Command::PluginList, "List the plugins, and why any is not loaded");
        CLI::App& remove = command(plugin, "remove", Command::PluginRemove, "Uninstall a plugin; its project stays");
        remove.add_option("ID", request_.subject, "The id of its operator")->required();
    }

    const CLI::App* subcommandNamed(const std::string& name) const {
        const auto found = app_.get_subcommands([&](const CLI::App* app) { return app->get_name() == name; });
        return found.empty() ? nullptr : found.front();
    }

    /// The innermost command that was named, and the words that call it.
    std::pair<const CLI::App*, std::string> current() const {
        std::pair<const CLI::App*, std::string> found{&app_, app_.get_name()};
        while (!found.first->get_subcommands().empty()) {
            found.first = found.first->get_subcommands().front();
            found.second += " " + found.first->get_name();
        }
        return found;
    }

    std::string helpText() const {
        return app_.get_formatter()->make_help(current().first, current().second, CLI::AppFormatMode::Normal);
    }

    std::string pointerToHelp() const { return "; see '" + current().second + " --help'"; }

    std::vector<std::string> commandNames() const {
        std::vector<std::string> names;
        for (const CLI::App* each : current().first->get_subcommands({}))
            names.push_back(each->get_name());
        return names;
    }

    void refuseLeftovers() const {
        const std::vector<std::string> leftovers = app_.remaining(true);
        if (leftovers.empty())
            return;
        const std::string& word = leftovers.front();
        std::vector<std::string> known = commandNames();
        const std::string noun = word.starts_with('-') ? "option" : known.empty() ? "place for" : "command";
        if (word.starts_with('-')) {
            for (const CLI::Option* option : current().first->get_options(&CLI::Option::nonpositional))
                known.push_back(option->get_name());
        }
        const std::string nearest = suggestion(word.substr(0, word.find('=')), known);
        throw UsageError("there is no " + noun + " '" + word + "'" + (nearest.empty() ? pointerToHelp() : nearest));
    }

    CLI::App app_{"Measures shapes in images, with no display.", "gyxel-cli"};
    Request request_;
};

} // namespace

Request parseArguments(std::vector<std::string> words) {
    return Grammar().parse(std::move(words));
}

} // namespace gyxel::cli

#include "app/cli/commands.h"

#include "app/cli/console.h"
#include "app/cli/settings.h"
#include "core/base/detailed_error.h"
#include "core/base/text.h"
#include "core/files/csv.h"
#include "core/files/reader/open_options.h"
#include "core/files/value_file.h"
#include "core/macro/macro_operator.h"
#include "core/operator/ignored_parameters.h"
#include "core/operator/invoke.h"

#include <algorithm>
#include <chrono>
#include <iostream>

namespace gyxel::cli {
namespace {

namespace fs = std::filesystem;

bool isSameFile(const fs::path& first, const fs::path& second) {
    std::error_code fault;
    if (equivalent(first, second, fault))
        return true;
    const fs::path resolved = weakly_canonical(absolute(first, fault), fault);
    return !resolved.empty() && resolved == weakly_canonical(absolute(second, fault), fault);
}

[[noreturn]] void refusePrinting(const Port& port) {
    throw UsageError("'-o -' prints a table, but the output '" + port.name + "' is none; name a file for it");
}

void checkOutputs(const Request& request, const Operator& op, std::vector<std::string> inputs) {
    const std::vector<std::string>& outputs = request.outputs;
    if (outputs.empty() && request.timedRuns == 0)
        throw UsageError("no output is named; add -o FILE for '" + op.outputs.front().name + "'");
    if (outputs.size() > op.outputs.size())
        throw UsageError("-o is given " + std::to_string(outputs.size()) + " times, but " + op.id + " has " +
                         std::to_string(op.outputs.size()) + " to write; it is " + op.signature());
    for (std::string& input : inputs)
        input = splitOptions(input).path.string();
    if (const auto macro = macroOf(op))
        inputs.push_back(macro->path.string());
    for (auto output = outputs.begin(); output != outputs.end(); ++output) {
        const Port& port = op.outputs[output - outputs.begin()];
        if (*output == "-") {
            if (!canConnect(port.type, PortType::Table))
                refusePrinting(port);
            continue;
        }
        const auto isThisFile = [&](const std::string& other) { return isSameFile(*output, other); };
        if (std::ranges::any_of(inputs, isThisFile))
            throw UsageError(*output + ": this would overwrite an input; name another file");
        if (std::any_of(outputs.begin(), output, isThisFile))
            throw UsageError(*output + ": two outputs would go to this file; name another for one of them");
        if (const auto type = valueTypeOf(port.type))
            checkExtension(*output, *type);
    }
}

/// Names the inputs in a failure, and keeps its type.
Outcome compute(const Operator& op, const std::vector<ValuePtr>& inputs, const FilesAndSettings& call) {
    const std::string subject = (call.files.empty() ? op.id : join(call.files, ", ")) + ": ";
    try {
        Progress progress;
        return invoke(op, inputs, call.settings, progress);
    } catch (const DetailedError& error) {
        throw DetailedError(subject + error.what(), error.details());
    } catch (const UsageError& error) {
        throw UsageError(subject + error.what());
    } catch (const std::exception& failure) {
        throw Error(subject + describe(failure));
    }
}

Outcome computeTimed(const Operator& op, const std::vector<ValuePtr>& inputs, const FilesAndSettings& call, int runs) {
    Outcome outcome;
    std::vector<double> milliseconds;
    for (int run = 0; run < runs; ++run) {
        outcome = {};
        const auto start = std::chrono::steady_clock::now();
        outcome = compute(op, inputs, call);
        const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
        milliseconds.push_back(taken.count());
    }
    std::ranges::sort(milliseconds);
    tell("compute_ms " + formatNumber((milliseconds[(runs - 1) / 2] + milliseconds[runs / 2]) / 2, 5));
    return outcome;
}

/// Six digits of a fraction, marked if they are not all of it: given back, they may move a pixel across a level.
std::string spellFound(const Argument& found) {
    const auto* real = std::get_if<double>(&found);
    const std::string exact = toText(found);
    const std::string shown = real && !parseInteger(exact) ? formatNumber(*real, 6) : exact;
    return (shown == exact ? "=" : " ≈ ") + shown;
}

/// One sentence where all pages agree, and else one for each page.
void tellReading(const std::string& parameter, const Reading& reading) {
    const bool agree = toText(reading) == toText(reading.begin()->second);
    for (const auto& [page, found] : reading) {
        tell("note: Found " + parameter + spellFound(found) + (agree ? "" : " on page " + std::to_string(page + 1)) +
             ".");
        if (agree)
            break;
    }
}

} // namespace

void applyOperator(const Request& request, const Operator& op) {
    const FilesAndSettings call = sortWords(request.words, op);
    checkInputCount(op, call.files.size());
    checkOutputs(request, op, call.files);

    // Diagnostics wait for success, so that a failure is the only line.
    Diagnostics told;
    for (const std::string& warning : warningsOfIgnoredParameters(op, {op.complete(call.settings)}))
        told.warn({warning});
    std::vector<ValuePtr> inputs;
    for (const std::string& file : call.files) {
        LoadedValue loaded = readValue(file);
        for (const std::string& warning : loaded.warnings)
            told.warn({std::string(file).append(": ").append(warning)});
        for (const std::string& notice : loaded.notes)
            told.note(std::string(file).append(": ").append(notice));
        inputs.push_back(share(std::move(loaded.value)));
    }
    const Outcome outcome =
        request.timedRuns > 0 ? computeTimed(op, inputs, call, request.timedRuns) : compute(op, inputs, call);

    for (std::size_t i = 0; i < request.outputs.size(); ++i) {
        if (request.outputs[i] != "-")
            writeValue(request.outputs[i], *outcome.values[i]);
        else if (const auto* table = as<Table>(outcome.values[i]))
            std::cout << toCsv(*table);
        else
            refusePrinting(op.outputs[i]);
    }
    told.add(outcome.diagnostics);
    for (const std::string& note : told.notes)
        tell("note: " + note);
    for (const auto& [name, reading] : told.readings)
        tellReading(name, reading);
    for (const std::string& warning : told.warningSentences())
        tell("warning: " + warning);
}

} // namespace gyxel::cli

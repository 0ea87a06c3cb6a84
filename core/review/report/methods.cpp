#include "core/review/report/methods.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/files/reader/open_options.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_run.h"
#include "core/summary/column_numbers.h"
#include "core/summary/quantity.h"

#include <algorithm>
#include <set>

namespace gyxel {
namespace {

void addDistinct(std::vector<std::string>& texts, const std::string& text) {
    if (std::ranges::find(texts, text) == texts.end())
        texts.push_back(text);
}

/// One operator that is no macro. It has a set of arguments for each combination of swept values.
std::string describeCall(const Operator& op, const std::vector<Arguments>& variants) {
    std::vector<std::string> settings;
    for (const Parameter& parameter : op.parameters) {
        std::vector<std::string> values;
        for (const Arguments& arguments : variants) {
            if (parameter.applies(arguments) && !toText(arguments.at(parameter.name)).empty())
                addDistinct(values, toText(arguments.at(parameter.name)));
        }
        if (values.empty())
            continue;
        const std::string unit(values.back() == "auto" ? "" : name(parameter.unit));
        settings.push_back(parameter.name + " = " + join(values, " / ") + (unit.empty() ? "" : " " + unit));
    }
    return op.id + (settings.empty() ? "" : " (" + join(settings, ", ") + ")") +
           (op.source.empty() ? "" : " [" + op.source + "]");
}

void addCalls(const Operator& op, const std::vector<Arguments>& variants, std::vector<std::string>& calls) {
    const auto program = macroOf(op);
    if (!program)
        return calls.push_back(describeCall(op, variants));
    std::vector<std::vector<Arguments>> byStep(program->steps.size());
    for (const Arguments& arguments : variants) {
        std::vector<Arguments> checked = checkStepArguments(*program, arguments);
        for (std::size_t step = 0; step < byStep.size(); ++step)
            byStep[step].push_back(std::move(checked[step]));
    }
    for (std::size_t step = 0; step < byStep.size(); ++step)
        addCalls(*program->steps[step].op, byStep[step], calls);
}

/// Empty if the operators that are installed here do not take the batch's parameters.
std::vector<std::string> callsOf(const BatchReview& review) {
    std::set<Arguments> seen;
    std::vector<Arguments> variants;
    std::vector<std::string> calls;
    try {
        for (const ManifestEntry& entry : review.manifest.entries) {
            if (review.op && seen.insert(entry.sweep).second)
                variants.push_back(review.op->complete(review.manifest.argumentsOf(entry)));
        }
        if (review.op)
            addCalls(*review.op, variants, calls);
    } catch (const Error&) {
        calls.clear();
    }
    return calls;
}

/// Such as "level=1,volume". The series is part of a file's name.
std::string openingOptions(const BatchManifest& manifest) {
    std::vector<std::string> texts;
    for (const ManifestEntry& entry : manifest.entries) {
        for (const auto& [port, input] : entry.inputs) {
            OpenOptions options =
                entry.outcome == ManifestEntry::Outcome::Done ? splitOptions(input.path).options : OpenOptions();
            options.series.reset();
            if (!options.text().empty() && texts.size() < 10)
                addDistinct(texts, options.text());
        }
    }
    return join(texts, " / ");
}

std::string describeFiles(const BatchManifest& manifest) {
    const auto countWith = [&](ManifestEntry::Outcome outcome) {
        return std::ranges::count(manifest.entries, outcome, &ManifestEntry::outcome);
    };
    const auto done = countWith(ManifestEntry::Outcome::Done);
    const std::string noun = manifest.sweeps.empty() ? " file" : " run";
    std::string text = "The results of " + std::to_string(done) + noun + (done == 1 ? "" : "s") +
                       " were computed with Gyxel " + manifest.version + ", by the " +
                       (manifest.macros.empty() ? "operator " : "macro ") + manifest.operatorId + ".";
    if (const auto failed = countWith(ManifestEntry::Outcome::Failed); failed > 0)
        text += " Another " + std::to_string(failed) + " failed, and gave no result.";
    if (const std::string options = openingOptions(manifest); !options.empty())
        text += " Images were opened with the options " + options + ".";
    if (manifest.tileSize > 0)
        text += " They were cut into tiles of " + std::to_string(manifest.tileSize) + " pixels.";
    return text;
}

} // namespace

std::string givenValues(const BatchManifest& manifest, const std::string& parameter) {
    std::vector<std::string> values;
    if (const auto given = manifest.parameters.find(parameter); given != manifest.parameters.end())
        values.push_back(toText(given->second));
    if (const auto swept = manifest.sweeps.find(parameter); swept != manifest.sweeps.end()) {
        for (const Argument& value : swept->second)
            values.push_back(toText(value));
    }
    return join(values, " / ");
}

std::string foundValues(const BatchManifest& manifest, const std::string& parameter) {
    std::vector<double> numbers;
    std::vector<std::string> words;
    for (const ManifestEntry& entry : manifest.entries) {
        const auto found = entry.found.find(parameter);
        if (found == entry.found.end() || entry.outcome != ManifestEntry::Outcome::Done)
            continue;
        if (const auto number = parseReal(found->second))
            numbers.push_back(*number);
        else if (words.size() < 10)
            addDistinct(words, found->second);
    }
    if (!numbers.empty()) {
        const auto [least, most] = std::ranges::minmax(numbers);
        words.push_back(quantityPair(least, " to ", most, "") +
                        (least < most ? ", median " + roundedNumber(medianOfNumbers(numbers)) : ""));
    }
    return join(words, " / ");
}

std::string methodsParagraph(const BatchReview& review) {
    const BatchManifest& manifest = review.manifest;
    std::string text = describeFiles(manifest);
    std::vector<std::string> calls = callsOf(review);
    for (std::size_t i = 0; calls.size() > 1 && i < calls.size(); ++i)
        calls[i].insert(0, "(" + std::to_string(i + 1) + ") ");
    if (!calls.empty())
        text += (calls.size() > 1 ? " The steps were, in order: " : " Its one step was ") + join(calls, "; ") + ".";
    for (const auto& [parameter, values] : manifest.sweeps)
        text += " Each file was run with " + parameter + " = " + givenValues(manifest, parameter) + ".";
    std::vector<std::string> found;
    for (const auto& [parameter, value] : manifest.parameters) {
        if (const std::string values = foundValues(manifest, parameter); !values.empty())
            found.push_back(std::string(parameter).append(" (").append(values).append(")"));
    }
    if (!found.empty())
        text += " Found automatically for each file, on its first page: " + join(found, "; ") + ".";
    return text;
}

} // namespace gyxel

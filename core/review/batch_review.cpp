#include "core/review/batch_review.h"

#include "core/base/text.h"
#include "core/review/file_measures.h"
#include "core/review/table_reader.h"
#include "core/summary/column_numbers.h"
#include "core/summary/quantity.h"
#include "core/summary/summary_text.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace gyxel {
namespace {

std::string sweepText(const ManifestEntry& entry) {
    std::vector<std::string> settings;
    for (const auto& [name, value] : entry.sweep)
        settings.push_back(name + "=" + toText(value));
    return join(settings, ", ");
}

/// Those that are there: the user may have deleted one, and an earlier release may not have written it.
std::vector<std::filesystem::path> tableFilesOf(const BatchReview& review) {
    const BatchManifest& manifest = review.manifest;
    std::vector<std::filesystem::path> files;
    std::filesystem::path missing;
    for (const Port& output : review.op ? review.op->outputs : std::vector{ports::any("summary")}) {
        std::error_code ignored;
        const std::filesystem::path file = manifest.folder / (output.name + ".csv");
        const bool isTable = output.type == PortType::Table;
        if (std::ranges::count(manifest.leftOut, output.name) > 0 ||
            (!isTable && (output.type != PortType::Any || exists(manifest.folder / output.name, ignored))))
            continue;
        if (exists(file, ignored))
            files.push_back(file);
        else if (isTable)
            missing = file;
    }
    if (files.empty() && !missing.empty())
        throw Error(missing.string() + ": the table is missing");
    return files;
}

/// The ASCII parts of garbled names that several files share. It is not known which rows belong to such a file.
std::set<std::string> ambiguousNames(const BatchManifest& manifest) {
    std::map<std::pair<std::string, std::string>, int> uses;
    for (const ManifestEntry& entry : manifest.entries)
        ++uses[{asciiPartOf(entry.name), sweepText(entry)}];
    std::set<std::string> names;
    for (const ManifestEntry& entry : manifest.entries) {
        if (isGarbled(entry.name) && uses[{asciiPartOf(entry.name), sweepText(entry)}] > 1)
            names.insert(asciiPartOf(entry.name));
    }
    return names;
}

/// The item of `all` with the name, the unit and the sweep of `wanted`, which is added if there is none.
template <class Series>
Series& seriesLike(std::vector<Series>& all, const Series& wanted) {
    const auto found = std::ranges::find_if(all, [&](const Series& each) {
        return each.sweep == wanted.sweep && each.name == wanted.name && each.unit == wanted.unit;
    });
    return found == all.end() ? all.emplace_back(wanted) : *found;
}

void addNumbers(BatchReview& review, std::size_t file, const std::vector<const Table*>& tables) {
    const ManifestEntry& entry = review.manifest.entries[file];
    const std::string sweep = sweepText(entry);
    const std::vector<FileMeasure> measures = measuresOfFile(tables, entry);
    std::string& summary = review.files[file].summary;
    summary = summaryText(tables, review.manifest.operatorId).sentence;
    if (summary.empty() && !measures.empty())
        summary = "The " + measures.front().name + " is " + roundedNumber(measures.front().value);
    for (const FileMeasure& measure : measures) {
        MeasureSeries& series = seriesLike(review.measures, {measure.name, measure.unit, sweep, measure.isCount});
        series.files.push_back(file);
        series.values.push_back(measure.value);
    }
    const Table* objects = objectTableAmong(tables);
    if (const Column* size = objects && objects->rowCount() > 0 ? mainMeasureOf(*objects) : nullptr) {
        std::vector<float>& pooled = seriesLike(review.sizes, {size->name, unitOf(*objects, *size), sweep}).values;
        for (const double value : finiteNumbersOf(*size))
            pooled.push_back(static_cast<float>(value));
    }
}

void readNumbers(BatchReview& review, Progress& progress) {
    const std::vector<ManifestEntry>& entries = review.manifest.entries;
    const std::vector<std::filesystem::path> files = tableFilesOf(review);
    std::vector<MergedTableReader> readers;
    readers.reserve(files.size());
    for (const std::filesystem::path& file : files)
        readers.emplace_back(file, review.manifest);
    const std::set<std::string> ambiguous = ambiguousNames(review.manifest);
    std::vector<Table> tables(readers.size());
    std::vector<const Table*> pointers(readers.size());
    for (std::size_t file = 0; file < entries.size(); ++file) {
        progress.report(static_cast<double>(file) / static_cast<double>(entries.size()));
        if (entries[file].outcome != ManifestEntry::Outcome::Done)
            continue;
        for (std::size_t i = 0; i < readers.size(); ++i)
            pointers[i] = &(tables[i] = readers[i].rowsOf(entries[file]));
        if (!ambiguous.contains(asciiPartOf(entries[file].name)))
            addNumbers(review, file, pointers);
    }
    for (std::size_t i = 0; i < readers.size(); ++i) {
        if (!readers[i].isAtEnd())
            throw Error(files[i].string() + ": its rows are not those of the manifest, or not in that order");
    }
    if (!ambiguous.empty())
        review.warnings.emplace_back("Some names are not UTF-8, and cannot be told apart here, so their numbers are "
                                     "left out. See the tables, or rename the files.");
}

void markOutlier(FileReview& file, double score, const std::string& reason) {
    file.concern = std::min(file.concern, Concern::Outlier);
    file.score = std::max(file.score, score);
    file.reasons.push_back(reason);
}

void markOutliers(BatchReview& review) {
    for (MeasureSeries& series : review.measures) {
        series.usual = usualRangeOf(series.values, series.areCounts);
        for (std::size_t i = 0; i < series.values.size(); ++i) {
            const double value = series.values[i];
            if (series.isOutlier(value))
                markOutlier(review.files[series.files[i]], series.usual->scoreOf(value),
                            "The " + series.name + " is " + quantityText(value, series.unit) + ", far " +
                                (value < series.usual->median ? "below" : "above") + " the usual " +
                                quantityText(series.usual->median, series.unit) + ".");
        }
    }
}

/// A file with a rare unit is compared with no other, and must not pass for sound.
void markRareUnits(BatchReview& review) {
    std::set<std::size_t> marked;
    for (const MeasureSeries& rare : review.measures) {
        const auto usual = std::ranges::find_if(review.measures, [&](const MeasureSeries& other) {
            return other.files.size() > 2 * rare.files.size() && other.sweep == rare.sweep && other.name == rare.name;
        });
        for (std::size_t i = 0; usual != review.measures.end() && i < rare.files.size(); ++i) {
            if (marked.insert(rare.files[i]).second)
                markOutlier(review.files[rare.files[i]], 1,
                            "The " + rare.name + " is in " + rare.unit + ", but in " + usual->unit +
                                " for most files.");
        }
    }
}

FileReview startReview(const ManifestEntry& entry) {
    FileReview file{.title = entry.sweep.empty() ? entry.name : entry.name + " (" + sweepText(entry) + ")"};
    if (entry.outcome == ManifestEntry::Outcome::Pending) {
        file.concern = Concern::Pending;
    } else if (entry.outcome == ManifestEntry::Outcome::Failed) {
        // The title names the file already.
        const std::string name = entry.name + ": ";
        const std::size_t named = entry.error.rfind(name);
        file.concern = Concern::Failed;
        file.reasons = {entry.error.substr(named == std::string::npos ? 0 : named + name.size())};
    } else if (!entry.warning.empty()) {
        file.concern = Concern::Warning;
        file.reasons = {entry.warning};
    }
    return file;
}

} // namespace

std::size_t BatchReview::countOf(Concern concern) const {
    return std::ranges::count(files, concern, &FileReview::concern);
}

std::string BatchReview::headline() const {
    std::vector<std::string> parts;
    std::size_t doubtful = 0;
    const auto add = [&](Concern concern, const char* one, const char* several) {
        doubtful += countOf(concern);
        if (const std::size_t count = countOf(concern); count > 0)
            parts.push_back(std::to_string(count) + (count == 1 ? one : several));
    };
    add(Concern::Failed, " failed", " failed");
    add(Concern::Warning, " with a warning", " with warnings");
    add(Concern::Outlier, " outlier", " outliers");
    const std::size_t run = files.size() - countOf(Concern::Pending);
    const std::string all = std::to_string(run) + (manifest.sweeps.empty() ? " file" : " run") + (run == 1 ? "" : "s");
    if (doubtful > 0)
        return std::to_string(doubtful) + " of " + all + (doubtful == 1 ? " needs" : " need") +
               " a look: " + join(parts, ", ") + ".";
    if (run < files.size())
        return all + " done, of " + std::to_string(files.size()) + ".";
    if (!warnings.empty())
        return all + ", with a warning about the batch as a whole.";
    const bool areCompared = std::ranges::any_of(measures, [](const auto& series) { return series.usual.has_value(); });
    return all + (areCompared ? ", with no failure, warning or outlier." : ", with no failure or warning.");
}

BatchReview reviewBatch(BatchManifest manifest, OperatorPtr op, Progress& progress) {
    BatchReview review{std::move(manifest), std::move(op)};
    for (const ManifestEntry& entry : review.manifest.entries)
        review.files.push_back(startReview(entry));
    if (!review.manifest.warning.empty())
        review.warnings.push_back(review.manifest.warning);
    try {
        // The tables of an interrupted run are those of the run before it.
        if (review.manifest.isComplete)
            readNumbers(review, progress);
        else
            review.warnings.push_back("The batch is not complete, so it has no numbers yet. Resume it: " +
                                      std::to_string(review.countOf(Concern::Pending)) + " to go.");
    } catch (const Error& error) {
        std::ranges::transform(review.manifest.entries, review.files.begin(), startReview);
        review.measures.clear();
        review.sizes.clear();
        review.warnings.push_back("No numbers are shown. " + std::string(error.what()) +
                                  ". Resume the batch to write its tables anew.");
    }
    std::ranges::stable_partition(review.measures,
                                  [](const auto& each) { return !each.name.starts_with("automatic "); });
    markRareUnits(review);
    markOutliers(review);
    review.order.resize(review.files.size());
    std::iota(review.order.begin(), review.order.end(), 0);
    std::ranges::stable_sort(review.order, {}, [&](std::size_t file) {
        return std::pair(review.files[file].concern, -review.files[file].score);
    });
    return review;
}

} // namespace gyxel

#include "core/batch/tiles/whole_results.h"

#include "core/base/sha256.h"
#include "core/base/text.h"
#include "core/batch/task.h"
#include "core/files/atomic_file.h"
#include "core/files/value_file.h"
#include "core/files/zarr/zarr_store.h"
#include "core/tiles/assembly/whole_images.h"
#include "core/tiles/assembly/whole_objects.h"
#include "core/tiles/assembly/whole_tables.h"

#include <algorithm>
#include <future>

namespace gyxel {
namespace {

/// The lines of `csv`, each with its end. A line break in quotes ends none.
std::vector<std::string_view> csvLines(std::string_view csv) {
    std::vector<std::string_view> lines;
    bool isQuoted = false;
    for (std::size_t begin = 0, at = 0; at < csv.size(); ++at) {
        isQuoted = isQuoted != (csv[at] == '"');
        if (csv[at] == '\n' && !isQuoted) {
            lines.push_back(csv.substr(begin, at + 1 - begin));
            begin = at + 1;
        }
    }
    return lines;
}

/// The result of slide.ome.zarr is named so too, unless that is the name of another file's result.
std::string_view storeExtension(const BatchPlan& plan, std::size_t task) {
    const std::string& stem = plan.item(task).stem;
    const auto takesName = [&](const BatchItem& other) { return lowerCase(other.stem + ".ome") == lowerCase(stem); };
    return stem.ends_with(".ome") && std::ranges::none_of(plan.items, takesName) ? ".zarr" : ".ome.zarr";
}

class WholeResults {
public:
    WholeResults(const BatchPlan& plan, std::size_t task, FinishedTiles& finished, std::filesystem::path work,
                 std::filesystem::path rowFiles)
        : plan_(plan), task_(task), finished_(finished), work_(std::move(work)), rowFiles_(std::move(rowFiles)),
          slots_(computeWholeTables(finished)) {}

    void write(TaskRecord& record) {
        std::vector<ValuePtr> forms;
        for (const TileOutput& output : finished_.image.program().outputs) {
            const ValuePtr& form =
                slots_[output.slot] ? slots_[output.slot] : finished_.image.findings().forms[output.slot];
            forms.push_back(form);
            if (!form) {
                writeOutlines(output);
                continue;
            }
            match(
                *form, [&](const Image&) { planImage(output); },
                [&](const Table& table) { record.tables.push_back(rowsOf(output, table)); },
                [&](const Graph&) { writeValue(addFile(output, ".json"), wholeGraph(finished_, output.slot)); },
                [](const Regions&) {}, [](const Model&) {});
        }
        std::vector<std::pair<std::size_t, std::filesystem::path>> stores;
        stores.reserve(images_.size());
        for (const auto& [slot, target] : images_)
            stores.emplace_back(slot, work_ / std::to_string(stores.size()));
        writeWholeImages(finished_, slots_, stores);
        for (std::size_t i = 0; i < stores.size(); ++i)
            replaceStore(stores[i].second, images_[i].second);

        for (const std::string& name : files_)
            record.files.emplace_back(name, sha256OfResult(plan_.request.folder / name, finished_.jobs));
        record.unit = firstCalibration(std::ranges::any_of(forms, [](const ValuePtr& form) { return as<Image>(form); })
                                           ? forms
                                           : finished_.image.findings().forms)
                          .unit;
        recordDiagnostics(finished_.diagnostics, record);
        record.notes.push_back("It was computed on " + std::to_string(finished_.tiles.size()) + " of " +
                               std::to_string(finished_.image.grid().count()) + " tiles of " +
                               std::to_string(plan_.request.tiles->size) + " pixels, with an overlap of " +
                               std::to_string(finished_.image.overlap()) + ".");
    }

private:
    std::filesystem::path addFile(const TileOutput& output, std::string_view extension) {
        return plan_.request.folder / files_.emplace_back(plan_.resultName(task_, output.port, extension));
    }

    void planImage(const TileOutput& output) {
        checkReplaceableStore(images_.emplace_back(output.slot, addFile(output, storeExtension(plan_, task_))).second);
    }

    void writeOutlines(const TileOutput& output) {
        if (finished_.image.program().slots[output.slot] != Content::Objects)
            throw Error("'" + plan_.request.op->outputs[output.port].name +
                        "' holds nothing that tiles can give; add --leave-out with its name");
        writeAtomically(addFile(output, ".geojson"),
                        [&](std::ostream& out) { writeWholeOutlines(finished_, output.slot, work_ / "lines", out); });
    }

    TaskTable rowsOf(const TileOutput& output, const Table& form) {
        const std::string& name = plan_.request.op->outputs[output.port].name;
        const TileProgram& program = finished_.image.program();
        if (program.slots[output.slot] != Content::Objects)
            return taskTableOf(plan_, task_, name, form);
        if (!program.counterOf(output.slot).empty())
            return taskTableOf(plan_, task_, name, wholeTable(finished_, output.slot));

        SortedLines sorted(work_ / "lines");
        finished_.forEach([&](int tile) {
            const KeptRows kept = keptRows(finished_, output.slot, tile);
            const TaskTable rows = taskTableOf(plan_, task_, name, kept.table);
            const std::vector<std::string_view> lines = csvLines(rows.csv);
            sorted.add(kept.keys, {lines.begin() + 1, lines.end()});
        });
        TaskTable rows = taskTableOf(plan_, task_, name, *as<Table>(finished_.image.findings().forms[output.slot]));
        const std::filesystem::path file = rowFiles_.string() + name + ".csv";
        constexpr std::size_t mostInRecord = 1 << 16;
        writeAtomically(file, [&](std::ostream& out) {
            sorted.forEach([&](std::string_view line) {
                finished_.progress.check();
                if (rows.csv.size() < mostInRecord)
                    rows.csv += line;
                else
                    out << line;
            });
        });
        rows.moreRows = file.lexically_relative(plan_.request.folder).generic_string();
        return rows;
    }

    const BatchPlan& plan_;
    std::size_t task_;
    FinishedTiles& finished_;
    std::filesystem::path work_;
    std::filesystem::path rowFiles_;
    std::vector<ValuePtr> slots_;
    std::vector<std::string> files_;
    std::vector<std::pair<std::size_t, std::filesystem::path>> images_;
};

} // namespace

TaskRecord writeWholeResults(const BatchPlan& plan, std::size_t task, FinishedTiles& finished,
                             const std::filesystem::path& work, const std::filesystem::path& rowFiles) {
    // This is the only time that the inputs are read from end to end.
    std::future<TaskRecord> started = std::async(finished.jobs > 1 ? std::launch::async : std::launch::deferred, [&] {
        InputHashes hashes;
        return startRecord(plan, task, hashes);
    });
    TaskRecord record;
    WholeResults(plan, task, finished, work, rowFiles).write(record);
    TaskRecord inputs = started.get();
    record.identity = std::move(inputs.identity);
    record.inputStamp = std::move(inputs.inputStamp);
    record.inputHashes = std::move(inputs.inputHashes);
    record.otherHashes = std::move(inputs.otherHashes);
    return record;
}

std::string sha256OfResult(const std::filesystem::path& result, int jobs) {
    std::error_code error;
    if (!is_directory(result, error))
        return sha256OfFile(result);
    std::vector<std::string> lines;
    for (std::filesystem::recursive_directory_iterator entry(result, error); !error && entry != end(entry);
         entry.increment(error)) {
        if (std::error_code ignored; !entry->is_directory(ignored))
            lines.push_back(entry->path().lexically_relative(result).generic_string());
    }
    std::ranges::sort(lines);
    const Progress progress;
    runAsJobs(static_cast<int>(lines.size()), jobs, progress,
              [&](int index) { lines[index] += '\0' + sha256OfFile(result / lines[index]) + '\n'; });
    std::string listing;
    for (const std::string& line : lines)
        listing += line;
    return sha256(listing);
}

} // namespace gyxel

#include "core/batch/task.h"

#include "core/base/detailed_error.h"
#include "core/base/encoding.h"
#include "core/base/sha256.h"
#include "core/files/atomic_file.h"
#include "core/files/csv.h"
#include "core/files/reader/named_image.h"
#include "core/files/tiff/tiff_writer.h"
#include "core/files/value_file.h"
#include "core/operator/invoke.h"

#include <algorithm>

namespace gyxel {
namespace {

std::string identityOf(const BatchPlan& plan, std::size_t task, const std::string& settingsHash) {
    const BatchItem& item = plan.item(task);
    std::string identity = item.name + '\0' + item.stem + '\0' + plan.variant(task).label + '\0' + settingsHash;
    for (std::size_t i = 0; i < item.inputs.size(); ++i) {
        if (const std::string options = splitOptions(item.inputs[i]).options.text(); !options.empty())
            identity.append(1, '\0').append(std::to_string(i)).append("#").append(options);
    }
    return identity;
}

/// Puts the columns for the file and the swept parameters in front of `table`.
Table withSourceColumns(const Table& table, const BatchPlan& plan, std::size_t task) {
    const auto constant = [&](const std::string& name, const Argument& value) {
        if (const auto* whole = std::get_if<std::int64_t>(&value))
            return Column{name, Column::Integers(table.rowCount(), *whole)};
        if (const auto* real = std::get_if<double>(&value))
            return Column{name, Column::Reals(table.rowCount(), *real)};
        return Column{name, Column::Texts(table.rowCount(), toText(value))};
    };
    std::vector<Column> columns{constant("file", asUtf8(plan.item(task).name))};
    for (const Sweep& sweep : plan.request.sweeps) {
        const std::string& name = sweep.parameter;
        // The name must not depend on which axes this file has, so an axis column of that name is renamed below.
        const Column* own = table.find(name);
        const bool taken = name == "file" || name == "page" || (own && own->role != ColumnRole::Axis);
        columns.push_back(constant(taken ? "sweep_" + name : name, plan.variant(task).arguments.at(name)));
    }
    for (Column column : table.columns()) {
        while (std::ranges::count(columns, column.name, &Column::name) > 0)
            column.name += "_2";
        columns.push_back(std::move(column));
    }
    return Table(std::move(columns));
}

/// The unit that a table states, or else that of the resulting images, or else that of the inputs.
std::string unitOfResults(const std::vector<ValuePtr>& results, const std::string& unitOfInputs) {
    for (const ValuePtr& result : results) {
        const auto* table = as<Table>(result);
        if (const Column* unit = table ? table->find("unit") : nullptr)
            return unit->size() > 0 ? unit->text(0) : "";
    }
    const bool hasImage = std::ranges::any_of(results, [](const ValuePtr& result) { return as<Image>(result); });
    return hasImage ? firstCalibration(results).unit : unitOfInputs;
}

void saveResults(const BatchPlan& plan, std::size_t task, const Outcome& outcome, TaskRecord& record) {
    recordDiagnostics(outcome.diagnostics, record);
    for (std::size_t output = 0; output < outcome.values.size(); ++output) {
        const Value& value = *outcome.values[output];
        const auto saveAsFile = [&] {
            const std::string name = plan.resultName(task, output, nativeExtension(value));
            // The extension would make an OME-TIFF of the result of a.ome.tif, and ImageJ would not see its scale.
            if (const auto* image = as<Image>(value))
                writeAtomically(plan.request.folder / name, std::bind_front(writeTiff, std::cref(*image)));
            else
                writeValue(plan.request.folder / name, value);
            record.files.emplace_back(name, sha256OfFile(plan.request.folder / name));
        };
        const auto keepRows = [&](const Table& table) {
            record.tables.push_back(taskTableOf(plan, task, plan.request.op->outputs[output].name, table));
        };
        match(
            value, [&](const Image&) { saveAsFile(); }, keepRows, [&](const Graph&) { saveAsFile(); },
            [&](const Regions&) { saveAsFile(); }, [&](const Model&) { saveAsFile(); });
    }
}

void computeTask(const BatchPlan& plan, std::size_t task, TaskRecord& record, Progress& progress) {
    const BatchItem& item = plan.item(task);
    progress.check();
    std::vector<ValuePtr> inputs(item.inputs.size());
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        if (item.inputs[i].empty())
            continue;
        LoadedValue loaded = readValue(item.inputs[i]);
        std::ranges::move(loaded.notes, std::back_inserter(record.notes));
        std::ranges::move(loaded.warnings, std::back_inserter(record.warnings));
        inputs[i] = share(std::move(loaded.value));
    }
    // The hashes in the record must be those of the bytes that were decoded.
    if (inputStampOf(item) != record.inputStamp)
        throw Error("an input changed while it was read; wait until it is complete, then use --resume");
    const std::string unitOfInputs = firstCalibration(inputs).unit;
    const Outcome outcome = invoke(*plan.request.op, std::move(inputs), plan.variant(task).arguments, progress);
    record.unit = unitOfResults(outcome.values, unitOfInputs);
    saveResults(plan, task, outcome, record);
}

/// An estimate from the header of `input`: the file, its value, and for an image a few 32-bit images of its size.
std::uint64_t workingBytes(const std::string& input) {
    constexpr double bytesPerPixel = 24;
    try {
        const auto [path, options] = splitOptions(input);
        const InputFile file = mapFile(path);
        const auto reader = openNamedImage(file, options);
        if (!reader)
            return bytesAfterReading(input);
        const double decoded = byteCountOf(*reader, options);
        // A series or a box fetches only its part of the file.
        const double stored = std::min(static_cast<double>(file.bytes.size()), 2 * decoded);
        return static_cast<std::uint64_t>(
            std::min(stored + decoded + bytesPerPixel * pixelCountOf(*reader, options), 1e17));
    } catch (const Error&) {
        return 0; // Reading it will give the reason.
    }
}

} // namespace

void removeUnfinishedFiles(const BatchPlan& plan) {
    std::error_code ignored;
    const auto removeIfUnfinished = [&](const std::filesystem::directory_entry& entry) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with(".gyxel-") && name.ends_with(".part"))
            remove(entry.path(), ignored);
    };
    for (const auto& folder : {plan.request.folder, journalFolder(plan.request.folder)})
        std::ranges::for_each(std::filesystem::directory_iterator(folder, ignored), removeIfUnfinished);
    constexpr auto options = std::filesystem::directory_options::skip_permission_denied;
    for (const Port& output : plan.request.op->outputs)
        std::ranges::for_each(
            std::filesystem::recursive_directory_iterator(plan.request.folder / output.name, options, ignored),
            removeIfUnfinished);
}

std::string identityOf(const BatchPlan& plan, std::size_t task) {
    return identityOf(plan, task, plan.variant(task).settingsHash);
}

TaskTable taskTableOf(const BatchPlan& plan, std::size_t task, const std::string& output, const Table& table) {
    const Table complete = withSourceColumns(table, plan, task);
    TaskTable rows{output, toCsv(complete)};
    for (const Column& column : complete.columns()) {
        if (column.role == ColumnRole::Page || column.role == ColumnRole::Axis)
            rows.axisColumns.push_back(column.name);
    }
    return rows;
}

void recordDiagnostics(const Diagnostics& diagnostics, TaskRecord& record) {
    std::ranges::copy(diagnostics.notes, std::back_inserter(record.notes));
    std::ranges::move(diagnostics.warningSentences(), std::back_inserter(record.warnings));
    for (const auto& [name, reading] : diagnostics.readings) {
        for (const auto& [page, found] : reading)
            record.readings[name][page] = toText(found);
    }
}

std::string failureOfTask(const BatchPlan& plan, std::size_t task, const std::exception& failure) {
    const std::string cause = describe(failure);
    const auto startsCause = [&](const std::string& input) { return cause.starts_with(input + ": "); };
    const BatchItem& item = plan.item(task);
    const bool namesItem = plan.variant(task).label.empty() && cause.find(item.name) != std::string::npos &&
                           std::ranges::any_of(item.inputs, startsCause);
    return namesItem ? cause : plan.taskName(task) + ": " + cause;
}

std::vector<TaskRecord> recordsOf(const BatchPlan& plan, std::size_t task, const Journals& journals,
                                  std::optional<int> onlyJournal) {
    const Variant& variant = plan.variant(task);
    std::vector<TaskRecord> records;
    for (const std::string& hash : {variant.settingsHash, variant.release1Hash}) {
        const std::string identity = identityOf(plan, task, hash);
        for (const RecordPosition position : journals.positionsOf(identity)) {
            auto record =
                onlyJournal.value_or(position.journal) == position.journal ? journals.read(position) : std::nullopt;
            if (!record || record->identity != identity)
                continue;
            record->identity = identityOf(plan, task);
            record->inputHashes.resize(plan.item(task).inputs.size()); // The operator may have gained optional inputs.
            records.push_back(std::move(*record));
        }
    }
    return records;
}

std::string inputStampOf(const BatchItem& item) {
    std::string inputStamp;
    for (const std::string& input : item.inputs)
        inputStamp += stampOfInput(splitOptions(input));
    for (const std::string& other : item.otherFiles)
        inputStamp += stampOfInput({other});
    return inputStamp;
}

TaskRecord startRecord(const BatchPlan& plan, std::size_t task, InputHashes& hashes) {
    TaskRecord record{.identity = identityOf(plan, task), .inputStamp = inputStampOf(plan.item(task))};
    for (const std::string& input : plan.item(task).inputs)
        record.inputHashes.push_back(hashes.of(splitOptions(input)));
    for (const std::filesystem::path other : plan.item(task).otherFiles)
        record.otherHashes.emplace_back(other.filename().string(), hashes.of({other}));
    return record;
}

bool isUpToDate(const TaskRecord& earlier, const TaskRecord& started, const std::filesystem::path& folder) {
    return earlier.failure.empty() && !earlier.lacksAxes && earlier.inputHashes == started.inputHashes &&
           earlier.otherHashes == started.otherHashes && std::ranges::all_of(earlier.files, [&](const auto& f) {
               return sha256OfFile(folder / f.first) == f.second;
           });
}

void performTask(const BatchPlan& plan, std::size_t task, TaskRecord& record, MemoryGate& gate, Progress& progress) {
    try {
        if (!plan.item(task).error.empty())
            throw Error(plan.item(task).error);
        std::uint64_t bytes = 0;
        for (const std::string& input : plan.item(task).inputs)
            bytes += input.empty() ? 0 : workingBytes(input);
        gate.pass(bytes, [&] { computeTask(plan, task, record, progress); });
    } catch (const Cancelled&) {
        throw;
    } catch (const std::exception& failure) {
        record.failure = failureOfTask(plan, task, failure);
        record.tables.clear();
        record.warnings.clear();
        if (const auto* detailed = dynamic_cast<const DetailedError*>(&failure))
            record.notes.push_back(detailed->details());
    }
}

} // namespace gyxel

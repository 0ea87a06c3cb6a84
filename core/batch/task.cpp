#include "core/batch/task.h"

#include "core/base/detailed_error.h"
#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/batch/records/sha256.h"
#include "core/files/csv.h"
#include "core/files/value_file.h"
#include "core/operator/invoke.h"

#include <algorithm>

namespace gyxel {
namespace {

/// `table` behind the columns that tell where its rows come from.
Table withOrigin(const Table& table, const BatchPlan& plan, std::size_t task) {
    const auto constant = [&](const std::string& name, const Argument& value) {
        if (const auto* whole = std::get_if<std::int64_t>(&value))
            return Column{name, Column::Integers(table.rowCount(), *whole)};
        if (const auto* real = std::get_if<double>(&value))
            return Column{name, Column::Reals(table.rowCount(), *real)};
        return Column{name, Column::Texts(table.rowCount(), toText(value))};
    };
    std::vector<Column> columns{constant("file", asUtf8(plan.item(task).name))};
    for (const Sweep& sweep : plan.order.sweeps) {
        const std::string& name = sweep.parameter;
        const bool taken = name == "file" || name == "page" || table.find(name);
        columns.push_back(constant(taken ? "sweep_" + name : name, plan.variant(task).arguments.at(name)));
    }
    for (Column column : table.columns()) {
        while (std::ranges::count(columns, column.name, &Column::name) > 0)
            column.name += "_2";
        columns.push_back(std::move(column));
    }
    return Table(std::move(columns));
}

/// A guess: a handful of 32 bit images the size of each input.
std::uint64_t workingBytes(const std::vector<ValuePtr>& inputs) {
    constexpr std::uint64_t bytesPerPixel = 24;
    std::uint64_t bytes = 0;
    for (const ValuePtr& input : inputs) {
        if (const auto* image = as<Image>(input))
            bytes += bytesPerPixel * image->pixels().total() * image->pageCount();
    }
    return bytes;
}

void keepResults(const BatchPlan& plan, std::size_t task, const Outcome& outcome, TaskRecord& record) {
    record.notices.insert(record.notices.end(), outcome.diagnostics.notes.begin(), outcome.diagnostics.notes.end());
    for (const auto& [name, found] : outcome.diagnostics.readings)
        record.readings.emplace_back(name, toText(found));
    for (std::size_t output = 0; output < outcome.values.size(); ++output) {
        const Value& value = *outcome.values[output];
        if (const auto* table = as<Table>(value)) {
            record.tables.emplace_back(plan.order.op->outputs[output].name, toCsv(withOrigin(*table, plan, task)));
            continue;
        }
        const std::string name = plan.resultName(task, output, nativeExtension(value));
        const std::filesystem::path file = plan.order.folder / name;
        writeValue(file, value);
        record.files.emplace_back(name, sha256OfFile(file));
    }
}

void computeTask(const BatchPlan& plan, std::size_t task, TaskRecord& record, MemoryGate& gate, Progress& progress) {
    const BatchItem& item = plan.item(task);
    if (!item.fault.empty())
        throw Error(item.fault);
    std::vector<ValuePtr> inputs(item.inputs.size());
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        if (item.inputs[i].empty())
            continue;
        LoadedValue loaded = readValue(item.inputs[i]);
        record.notices.insert(record.notices.end(), loaded.notes.begin(), loaded.notes.end());
        inputs[i] = share(std::move(loaded.value));
    }
    gate.pass(workingBytes(inputs), [&] {
        keepResults(plan, task, invoke(*plan.order.op, std::move(inputs), plan.variant(task).arguments, progress),
                    record);
    });
}

} // namespace

void MemoryGate::pass(std::uint64_t bytes, const std::function<void()>& work) {
    std::unique_lock lock(guard_);
    freed_.wait(lock, [&] { return held_ == 0 || held_ + bytes <= memoryBudget(); });
    held_ += bytes;
    lock.unlock();
    std::exception_ptr failure;
    try {
        work();
    } catch (...) {
        failure = std::current_exception();
    }
    lock.lock();
    held_ -= bytes;
    freed_.notify_all();
    if (failure)
        std::rethrow_exception(failure);
}

std::string identityOf(const BatchPlan& plan, std::size_t task) {
    const BatchItem& item = plan.item(task);
    const Variant& variant = plan.variant(task);
    return item.name + '\0' + item.stem + '\0' + variant.label + '\0' + variant.recipe;
}

std::string stampOf(const BatchItem& item) {
    std::string stamp;
    for (const std::filesystem::path input : item.inputs) {
        std::error_code ignored;
        stamp.append(std::to_string(file_size(input, ignored))).append(" ");
        stamp.append(std::to_string(last_write_time(input, ignored).time_since_epoch().count())).append(" ");
    }
    return stamp;
}

TaskRecord startRecord(const BatchPlan& plan, std::size_t task) {
    TaskRecord record{.identity = identityOf(plan, task), .stamp = stampOf(plan.item(task))};
    for (const std::string& input : plan.item(task).inputs)
        record.inputHashes.push_back(sha256OfFile(input));
    return record;
}

bool isUpToDate(const TaskRecord& earlier, const TaskRecord& started, const std::filesystem::path& folder) {
    return earlier.failure.empty() && earlier.identity == started.identity &&
           earlier.inputHashes == started.inputHashes && std::ranges::all_of(earlier.files, [&](const auto& f) {
               return sha256OfFile(folder / f.first) == f.second;
           });
}

void performTask(const BatchPlan& plan, std::size_t task, TaskRecord& record, MemoryGate& gate, Progress& progress) {
    try {
        computeTask(plan, task, record, gate, progress);
    } catch (const Cancelled&) {
        throw;
    } catch (const std::exception& failure) {
        const std::string cause = describe(failure);
        const auto startsCause = [&](const std::string& input) { return cause.starts_with(input + ": "); };
        const BatchItem& item = plan.item(task);
        const bool namesItem = plan.variant(task).label.empty() && cause.find(item.name) != std::string::npos &&
                               std::ranges::any_of(item.inputs, startsCause);
        record.failure = namesItem ? cause : plan.taskName(task) + ": " + cause;
        record.tables.clear();
        if (const auto* detailed = dynamic_cast<const DetailedError*>(&failure))
            record.notices.push_back(detailed->details());
    }
}

} // namespace gyxel

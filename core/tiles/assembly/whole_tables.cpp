#include "core/tiles/assembly/whole_tables.h"

#include "core/base/limits.h"
#include "core/operator/page_by_page.h"
#include "core/operator/warning_column.h"
#include "core/tiles/assembly/whole_objects.h"
#include "core/values/table_rows.h"

#include <algorithm>

namespace gyxel {
namespace {

/// The columns of the table in `slot` that later steps read; empty for all.
std::vector<std::string> columnsInUse(const TileProgram& program, std::size_t slot, const Table& form) {
    std::vector<std::string> names{"unit"};
    for (const Column& column : form.columns()) {
        if (column.role == ColumnRole::Page || column.role == ColumnRole::Axis || column.role == ColumnRole::ObjectKey)
            names.push_back(column.name);
    }
    for (const TileStep& step : program.steps) {
        if (!step.takes(slot))
            continue;
        const std::size_t before = names.size();
        for (const std::string& parameter : step.op->tiling.columnParameters) {
            const std::string given = toText(step.arguments.at(parameter));
            const bool isDefault = given.empty() && parameter == step.op->tiling.columnParameters.front();
            for (const std::string& name :
                 isDefault ? std::vector<std::string>{"area", "volume", "width"} : std::vector{given}) {
                if (const Column* column = form.find(name))
                    names.push_back(column->name);
            }
            if (names.size() == before)
                return {};
        }
        if (names.size() == before)
            return {};
    }
    return names;
}

/// The rows of one table of a step that gathers. Those with an `ObjectKey` count only for the tile that keeps their
/// object. In a table of an `Index` and a count, the counts of each index are added up.
class PartTotal {
public:
    void add(const Table& part, const std::function<bool(int place)>& isKept) {
        if (part.columns().size() == 2 && part.columns()[0].role == ColumnRole::Index) {
            all_ = pickRows(part, {});
            for (std::size_t row = 0; row < part.rowCount(); ++row)
                counts_[part.columns()[0].number(row)] += std::get<Column::Integers>(part.columns()[1].cells)[row];
            constexpr double bytesPerValue = 96;
            checkMemory(bytesPerValue * static_cast<double>(counts_.size()), "counting every value of the image");
            return;
        }
        const Column* key = part.find(ColumnRole::ObjectKey);
        std::vector<std::size_t> rows;
        for (std::size_t row = 0; row < part.rowCount(); ++row) {
            if (!key || isKept(static_cast<int>(key->number(row))))
                rows.push_back(row);
        }
        all_.append(pickRows(part, rows));
    }

    Table take() {
        if (counts_.empty())
            return std::move(all_);
        Column::Reals values;
        Column::Integers counts;
        for (const auto& [value, count] : counts_) {
            values.push_back(value);
            counts.push_back(count);
        }
        return Table({{all_.columns()[0].name, std::move(values)}, {all_.columns()[1].name, std::move(counts)}});
    }

private:
    Table all_;
    std::map<double, std::int64_t> counts_;
};

std::vector<Table> gatheredParts(const FinishedTiles& finished, std::size_t step, int page) {
    const ObjectSet& set = finished.image.sample().gathered.at(step).set;
    std::vector<PartTotal> totals;
    for (const int tile : finished.tiles) {
        finished.progress.check();
        TileFile file = finished.open(tile);
        for (std::size_t part = 0; const ValuePtr table = file.value(partSection(step, page, part)); ++part) {
            totals.resize(std::max(totals.size(), part + 1));
            totals[part].add(*as<Table>(table),
                             [&](int place) { return finished.numbers(set).keptNumber(tile, place) != 0; });
        }
    }
    std::vector<Table> parts(totals.size());
    std::ranges::transform(totals, parts.begin(), &PartTotal::take);
    return parts;
}

/// The operator of a step that gathers, with only its second stage and the outputs of that.
Operator secondStageOf(const FinishedTiles& finished, std::size_t index, std::vector<std::size_t>& slots) {
    const TileStep& step = finished.image.program().steps[index];
    Operator op = *step.op;
    op.outputs.clear();
    slots.clear();
    for (std::size_t i = 0; i < step.results.size(); ++i) {
        if (finished.image.program().slots[step.results[i]] == Content::WholeTable) {
            op.outputs.push_back(step.op->outputs[i]);
            slots.push_back(step.results[i]);
        }
    }
    op.run = [&finished, index](Call& call) {
        std::vector<Table> tables =
            call.op().tiling.gathering.whole(call, gatheredParts(finished, index, pageOrVolumeOf(call)));
        return std::vector<Value>(std::make_move_iterator(tables.begin()), std::make_move_iterator(tables.end()));
    };
    if (op.runOnVolume)
        op.runOnVolume = op.run;
    return op;
}

} // namespace

std::vector<ValuePtr> computeWholeTables(FinishedTiles& finished) {
    const TileProgram& program = finished.image.program();
    const SampleFindings& findings = finished.image.findings();
    std::vector<ValuePtr> slots = finished.image.inputs().constants();
    for (std::size_t index = 0; index < program.steps.size(); ++index) {
        const TileStep& step = program.steps[index];
        const bool gathers = step.stage == Stage::OnTiles && step.op->tiling.gathering.part;
        std::vector<ValuePtr> inputs =
            gathers ? findings.smallInputs[index] : std::vector<ValuePtr>(step.inputs.size());
        for (std::size_t i = 0; i < inputs.size(); ++i) {
            const std::optional<std::size_t> slot = step.inputs[i];
            if (slot && !slots[*slot] && program.slots[*slot] == Content::Objects)
                slots[*slot] =
                    share(wholeTable(finished, *slot, columnsInUse(program, *slot, *as<Table>(findings.forms[*slot]))));
            if (slot && (!gathers || as<Table>(slots[*slot])))
                inputs[i] = slots[*slot];
        }
        if (!gathers && step.stage != Stage::OnTables)
            continue;
        try {
            std::vector<std::size_t> targets = step.results;
            const Operator op = gathers ? secondStageOf(finished, index, targets) : *step.op;
            const Outcome outcome = invoke(op, std::move(inputs), step.arguments, finished.progress);
            for (std::size_t i = 0; i < targets.size(); ++i)
                slots[targets[i]] = outcome.values[i];
            finished.diagnostics.add(withExposedReadings(outcome.diagnostics, step));
        } catch (...) {
            rethrowAt(step.place);
        }
    }
    for (const TileOutput& output : program.outputs) {
        if (const auto* table = as<Table>(slots[output.slot]); table && table->find(ColumnRole::Warnings))
            slots[output.slot] = share(withWarnings(*table, finished.diagnostics.warnings));
    }
    return slots;
}

} // namespace gyxel

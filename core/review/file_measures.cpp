#include "core/review/file_measures.h"

#include "core/base/text.h"
#include "core/summary/column_numbers.h"
#include "core/summary/quantity.h"
#include "core/summary/summary_text.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyxel {
namespace {

void addMeasure(std::vector<FileMeasure>& measures, FileMeasure measure) {
    // With each further measure, more sound files would stand out by chance.
    constexpr std::size_t mostMeasures = 6;
    std::ranges::replace(measure.name, '_', ' ');
    if (std::isfinite(measure.value) && measures.size() < mostMeasures &&
        std::ranges::count(measures, measure.name, &FileMeasure::name) == 0)
        measures.push_back(std::move(measure));
}

void addColumnMeans(std::vector<FileMeasure>& measures, const Table& table) {
    for (const Column& column : table.columns()) {
        const std::vector<double> cells = finiteNumbersOf(column);
        if (cells.empty() || namesPage(column))
            continue;
        const double mean = std::accumulate(cells.begin(), cells.end(), 0.0) / static_cast<double>(cells.size());
        if (column.name == "covered")
            addMeasure(measures, {"share covered", "%", 100 * mean});
        else
            addMeasure(measures,
                       {column.name, unitOf(table, column), mean, column.name == "count" || column.name == "spots"});
    }
}

void addTableMeasures(std::vector<FileMeasure>& measures, const std::vector<const Table*>& tables) {
    const auto isSummary = [](const Table* table) { return table->find("count") && table->find("warning"); };
    if (const auto summary = std::ranges::find_if(tables, isSummary); summary != tables.end())
        return addColumnMeans(measures, **summary);
    if (const Table* objects = objectTableAmong(tables)) {
        addMeasure(measures, {"count", "", static_cast<double>(objects->rowCount()), true});
        if (const Column* size = mainMeasureOf(*objects))
            addMeasure(measures,
                       {"median " + size->name, unitOf(*objects, *size), medianOfNumbers(finiteNumbersOf(*size))});
    }
    for (const Table* table : tables) {
        const bool isHistogram = table->find("from") && table->find("to");
        if (table->rowCount() == 1 && !isHistogram && !objectTableAmong({table}))
            addColumnMeans(measures, *table);
    }
    if (measures.empty() && !tables.empty())
        addMeasure(measures, {"number of rows", "", static_cast<double>(tables.front()->rowCount()), true});
}

} // namespace

std::vector<FileMeasure> measuresOfFile(const std::vector<const Table*>& tables, const ManifestEntry& entry) {
    std::vector<FileMeasure> measures;
    addTableMeasures(measures, tables);
    for (const auto& [parameter, text] : entry.found)
        addMeasure(measures, {"automatic " + parameter, "", parseReal(text).value_or(NAN)});
    return measures;
}

} // namespace gyxel

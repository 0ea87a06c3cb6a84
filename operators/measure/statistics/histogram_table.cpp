#include "operators/measure/statistics/histogram_table.h"

#include "core/base/error.h"
#include "operators/common/columns.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyxel::measure {

std::vector<ValueCount> finiteRows(const Column& values, const Column* weights) {
    std::vector<ValueCount> rows;
    for (std::size_t row = 0; row < values.size(); ++row) {
        const ValueCount entry{values.number(row), 1, weights ? weights->number(row) : 1};
        if (entry.weight < 0)
            throw Error("column '" + weights->name + "' holds negative numbers; choose another as the weight");
        if (std::isfinite(entry.value) && std::isfinite(entry.weight))
            rows.push_back(entry);
    }
    return rows;
}

Table histogramTable(const std::vector<HistogramBin>& bins, const Column& values, bool isWeighted) {
    double total = 0;
    for (const HistogramBin& bin : bins)
        total += bin.weight;
    const auto fraction = [&](double weight) { return total > 0 ? weight / total : 0; };
    double below = 0;
    const Table table({
        columnOf("from", bins, &HistogramBin::from, values.unit),
        columnOf("to", bins, &HistogramBin::to, values.unit),
        columnOf("count", bins, &HistogramBin::count),
        columnOf("fraction", bins, [&](const HistogramBin& bin) { return fraction(bin.weight); }),
        columnOf("cumulative", bins, [&](const HistogramBin& bin) { return fraction(below += bin.weight); }),
    });
    const std::string x = table.find(values.name) || values.name == "page" ? "value" : values.name;
    const auto middle = [](const HistogramBin& bin) { return asDecimal(std::midpoint(bin.from, bin.to)); };
    return Table(table.columns(), Plot{Plot::Style::Bars, x, isWeighted ? "fraction" : "count"})
        .withLeadingColumn(columnOf(x, bins, middle, values.unit));
}

Table withUnitOf(const Table& source, Table table) {
    const Column* units = source.find("unit");
    if (!units || units->isNumeric())
        return table;
    const auto& texts = std::get<Column::Texts>(units->cells);
    if (std::ranges::adjacent_find(texts, std::not_equal_to()) != texts.end())
        throw Error("the rows are in different units; give their images the same unit");
    std::vector<Column> columns = table.columns();
    columns.push_back({"unit", Column::Texts(table.rowCount(), texts.empty() ? "" : texts.front())});
    return Table(std::move(columns), table.plot());
}

} // namespace gyxel::measure

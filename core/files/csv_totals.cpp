#include "core/base/text.h"
#include "core/files/csv_cells.h"
#include "core/files/csv_numbers.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gyxel {
namespace {

enum class FooterStatistic { Sum, Mean, Median, Deviation, Min, Max };

std::optional<FooterStatistic> statisticNamed(std::string_view text) {
    using enum FooterStatistic;
    constexpr std::pair<std::string_view, FooterStatistic> words[]{
        {"total", Sum},    {"totals", Sum},      {"grand total", Sum}, {"sum", Sum},         {"summe", Sum},
        {"gesamt", Sum},   {"somme", Sum},       {"totale", Sum},      {"totaal", Sum},      {"suma", Sum},
        {"mean", Mean},    {"average", Mean},    {"avg", Mean},        {"mittelwert", Mean}, {"moyenne", Mean},
        {"sd", Deviation}, {"stdev", Deviation}, {"std", Deviation},   {"median", Median},   {"min", Min},
        {"minimum", Min},  {"max", Max},         {"maximum", Max}};
    const std::string word = lowerCase(text.substr(0, text.size() - (text.ends_with(':') ? 1 : 0)));
    const auto found = std::ranges::find(words, word, &std::pair<std::string_view, FooterStatistic>::first);
    return found == std::end(words) ? std::nullopt : std::optional(found->second);
}

std::optional<FooterStatistic> statisticOfRow(const CsvRow& row, const CsvRow& header, std::size_t width) {
    for (std::size_t column = 0; column < width; ++column) {
        // The rows of Gyxel's own summaries are named after measures, such as mean and max.
        if (const auto statistic = statisticNamed(row.cells[column].text);
            statistic && header.cells[column].text != "measure")
            return statistic;
    }
    return std::nullopt;
}

double statisticOf(std::vector<double> values, FooterStatistic statistic) {
    std::ranges::sort(values);
    const auto count = static_cast<double>(values.size());
    const double sum = std::reduce(values.begin(), values.end());
    switch (statistic) {
    case FooterStatistic::Sum:
        return sum;
    case FooterStatistic::Mean:
        return sum / count;
    case FooterStatistic::Median:
        return std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
    case FooterStatistic::Min:
        return values.front();
    case FooterStatistic::Max:
        return values.back();
    case FooterStatistic::Deviation:
        break;
    }
    double squares = 0;
    for (const double value : values)
        squares += (value - sum / count) * (value - sum / count);
    return std::sqrt(squares / (count - 1));
}

/// Whether `cell` is the statistic of its column of `data`, up to rounding. Not set unless both hold numbers.
std::optional<bool> cellAgrees(const std::string& cell, std::span<const CsvRow> data, std::size_t column,
                               FooterStatistic statistic) {
    std::optional<bool> agrees;
    for (const DecimalMark mark : {DecimalMark::Point, DecimalMark::Comma}) {
        std::vector<double> values;
        for (const CsvRow& row : data) {
            if (const auto value = csvNumber(row.cells[column].text, mark); value && std::isfinite(*value))
                values.push_back(*value);
        }
        const auto stated = csvNumber(cell, mark);
        if (!stated || !std::isfinite(*stated) || values.size() < 2)
            continue;
        const std::size_t decimals = cell.find(mark == DecimalMark::Point ? '.' : ',');
        const double lastDigit =
            decimals == std::string::npos ? 0 : std::pow(0.1, static_cast<double>(cell.size() - decimals - 1));
        agrees = agrees.value_or(false) || std::abs(statisticOf(std::move(values), statistic) - *stated) <=
                                               std::max(lastDigit, 1e-3 * std::abs(*stated));
    }
    return agrees;
}

/// Half of the numbers suffice, since a row of totals may also hold a mean or a running number.
bool rowAgrees(const CsvRow& row, std::span<const CsvRow> data, std::size_t width, FooterStatistic statistic) {
    int numbers = 0;
    int agreeing = 0;
    for (std::size_t column = 0; column < width; ++column) {
        const std::optional<bool> agrees = cellAgrees(row.cells[column].text, data, column, statistic);
        numbers += agrees ? 1 : 0;
        agreeing += agrees.value_or(false) ? 1 : 0;
    }
    return agreeing > 0 && 2 * agreeing >= numbers;
}

/// Without a name there is only the arithmetic to go by, so it must hold in every column, and in two that are not 0.
bool endsInUnnamedTotal(std::span<const CsvRow> rows, std::size_t width) {
    constexpr std::size_t fewestRows = 6;
    if (rows.size() < fewestRows)
        return false;
    int sums = 0;
    for (std::size_t column = 0; column < width; ++column) {
        const std::string& cell = rows.back().cells[column].text;
        const auto agrees = cellAgrees(cell, rows.subspan(1, rows.size() - 2), column, FooterStatistic::Sum);
        if (!agrees.value_or(true))
            return false;
        sums += agrees && cell.find_first_of("123456789") != std::string::npos ? 1 : 0;
    }
    return sums >= 2;
}

} // namespace

void dropTotalRows(std::vector<CsvRow>& rows, std::size_t width, ReadDiagnostics& diagnostics) {
    constexpr std::size_t mostRows = 8;
    std::size_t first = rows.size();
    while (first > 1 && rows.size() - first < mostRows && statisticOfRow(rows[first - 1], rows.front(), width))
        --first;
    if (first == rows.size()) {
        if (endsInUnnamedTotal(rows, width))
            diagnostics.warn("Line " + std::to_string(rows.back().line) + " holds the sums of the rows above, but " +
                             "was kept since it has no name; delete it, or name it Total.");
        return;
    }
    const auto data = std::span<const CsvRow>(rows).subspan(1, first - 1);
    const auto footer = std::span<const CsvRow>(rows).subspan(first);
    const auto statistic = [&](const CsvRow& row) { return *statisticOfRow(row, rows.front(), width); };
    const auto agrees = [&](const CsvRow& row) { return rowAgrees(row, data, width, statistic(row)); };
    // Alone, Max and Min are more likely names.
    if (footer.size() == 1 &&
        (statistic(footer[0]) == FooterStatistic::Min || statistic(footer[0]) == FooterStatistic::Max))
        return;
    const std::string line = std::to_string(footer.front().line);
    if (std::ranges::all_of(footer, agrees)) {
        diagnostics.note((footer.size() == 1 ? "Line " + line + " holds" : "The lines from " + line + " on hold") +
                         " totals or statistics of the rows above, which were left out.");
        rows.resize(first);
    } else if (data.size() >= 2 &&
               (statistic(footer.front()) == FooterStatistic::Sum || std::ranges::any_of(footer, agrees))) {
        diagnostics.warn("Line " + line + " is named like a total or a statistic, but the numbers from there on do " +
                         "not follow from the rows above, so they were kept; delete them if they are not data.");
    }
}

} // namespace gyxel

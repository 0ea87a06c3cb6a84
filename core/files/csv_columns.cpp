#include "core/base/text.h"
#include "core/files/csv.h"
#include "core/files/csv_cells.h"
#include "core/files/csv_numbers.h"

#include <algorithm>
#include <set>

namespace gyxel {
namespace {

std::string withoutApostrophe(const std::string& text) {
    return text.starts_with('\'') && startsLikeFormula(text) ? text.substr(1) : text;
}

/// In a file that is separated by commas, only quotes can hold a decimal comma.
bool quotesDecimalComma(const CsvCell& cell) {
    return cell.quoted && csvNumber(cell.text, DecimalMark::Comma) && !csvNumber(cell.text, DecimalMark::Point);
}

/// The cells of one column, and the numbers that they could stand for.
class CsvColumn {
public:
    CsvColumn(std::span<const CsvRow> rows, std::size_t index, char separator)
        : header_(rows.front().cells[index]), rows_(rows.subspan(1)), index_(index), separator_(separator),
          byPoint_(numbers(DecimalMark::Point)), byComma_(numbers(DecimalMark::Comma)) {}

    /// The decimal mark, if only one makes all cells numbers.
    std::optional<DecimalMark> onlyMark() const {
        if (byPoint_.has_value() == byComma_.has_value())
            return std::nullopt;
        return byPoint_ ? DecimalMark::Point : DecimalMark::Comma;
    }

    /// `marks` are those of the columns that leave no doubt.
    Column typed(const std::set<DecimalMark>& marks, ReadDiagnostics& diagnostics) const {
        if (auto integers = all<std::int64_t>(parseInteger))
            return {name(), std::move(*integers)};
        if (!byPoint_ && !byComma_)
            return mixedOrText(diagnostics);
        const CsvRow* marked = firstWith(".,");
        const bool hasPoint = !marked || cell(*marked).text.find('.') != std::string::npos;
        const DecimalMark asWritten = hasPoint ? DecimalMark::Point : DecimalMark::Comma;
        const DecimalMark mark = onlyMark().value_or(marks.size() == 1 ? *marks.begin() : asWritten);
        const bool isPoint = mark == DecimalMark::Point;
        if (const CsvRow* ambiguous = firstAmbiguous(mark); ambiguous && isInDoubt(*ambiguous, mark, marks))
            warnOfThousands(*ambiguous, diagnostics);
        else if (firstWith(isPoint ? "," : "."))
            diagnostics.note(std::string(isPoint ? "The commas" : "The points") + " in column '" + name() +
                             "' were taken to separate thousands, since the file has decimal " +
                             (isPoint ? "points." : "commas."));
        else if (marked && !isPoint)
            noteDecimalCommas(diagnostics);
        return {name(), isPoint ? *byPoint_ : *byComma_};
    }

private:
    std::string name() const { return withoutApostrophe(header_.text); }
    const CsvCell& cell(const CsvRow& row) const { return row.cells[index_]; }
    /// Quotes make a number a text, unless the file quotes everything, as its header shows.
    bool isQuotedText(const CsvCell& cell) const { return cell.quoted && !header_.quoted && !cell.text.empty(); }

    const CsvRow* firstWith(const char* letters) const {
        const auto found = std::ranges::find_if(
            rows_, [&](const CsvRow& row) { return cell(row).text.find_first_of(letters) != std::string::npos; });
        return found == rows_.end() ? nullptr : &*found;
    }

    template <class Number, class Parse>
    std::optional<std::vector<Number>> all(const Parse& parse) const {
        std::vector<Number> values;
        for (const CsvRow& row : rows_) {
            const std::optional<Number> value = isQuotedText(cell(row)) ? std::nullopt : parse(cell(row).text);
            if (!value)
                return std::nullopt;
            values.push_back(*value);
        }
        return values;
    }

    /// Between commas only plain numbers count, so that every text that Gyxel writes comes back as a text.
    std::optional<double> number(const std::string& text, DecimalMark mark) const {
        if (separator_ != ',')
            return csvNumber(text, mark);
        return mark == DecimalMark::Point ? plainCsvNumber(text) : std::nullopt;
    }

    std::optional<Column::Reals> numbers(DecimalMark mark) const {
        return all<double>([&](const std::string& text) { return number(text, mark); });
    }

    /// The first row whose decimal `mark` could also separate thousands, as in 1.234.
    const CsvRow* firstAmbiguous(DecimalMark mark) const {
        const bool isPoint = mark == DecimalMark::Point;
        // Semicolons go with decimal commas. Tabs go with either.
        if (!isPoint && separator_ == ';')
            return nullptr;
        const auto found = std::ranges::find_if(rows_, [&](const CsvRow& row) {
            const std::string& text = cell(row).text;
            return text.size() > 4 && text[text.size() - 4] == (isPoint ? '.' : ',') &&
                   csvNumber(text, isPoint ? DecimalMark::Comma : DecimalMark::Point);
        });
        return found == rows_.end() ? nullptr : &*found;
    }

    /// Whether the other cells leave it open that `mark` separates thousands in the row `ambiguous`.
    bool isInDoubt(const CsvRow& ambiguous, DecimalMark mark, const std::set<DecimalMark>& marks) const {
        if (marks.size() > 1 || (separator_ == ',' && std::ranges::any_of(ambiguous.cells, quotesDecimalComma)))
            return true;
        // A single column needs no separator, so such a file says nothing of its decimal mark.
        if (separator_ == ',' ? ambiguous.cells.size() > 1 : !marks.empty())
            return false;
        if (mark == DecimalMark::Comma || separator_ == ';')
            return true;
        // Decimals seldom end in 0 beside numbers that have none, as 12.500 does beside 850.
        const auto isWhole = [&](const CsvRow& row) { return parseInteger(cell(row).text).has_value(); };
        const auto endsInZero = [&](const CsvRow& row) { return !isWhole(row) && cell(row).text.ends_with('0'); };
        return all<double>([](const std::string& text) { return csvNumber(text, DecimalMark::Comma); }) &&
               std::ranges::any_of(rows_, isWhole) && std::ranges::any_of(rows_, endsInZero);
    }

    void warnOfThousands(const CsvRow& row, ReadDiagnostics& diagnostics) const {
        const std::string& text = cell(row).text;
        diagnostics.warn("In column '" + name() + "', '" + text + "' on line " + std::to_string(row.line) +
                         " was read as a number with decimals, but its " +
                         (text[text.size() - 4] == '.' ? "point" : "comma") +
                         " may separate thousands; if so, export the table without thousands separators.");
    }

    void noteDecimalCommas(ReadDiagnostics& diagnostics) const {
        diagnostics.note("The commas in column '" + name() + "' were taken as decimal commas.");
    }

    Column mixedOrText(ReadDiagnostics& diagnostics) const {
        const auto eitherMark = [&](std::string text) {
            if (separator_ != ',')
                std::ranges::replace(text, ',', '.');
            return plainCsvNumber(std::move(text));
        };
        if (auto reals = all<double>(eitherMark)) {
            const CsvRow* withPoint = firstAmbiguous(DecimalMark::Point);
            if (const CsvRow* ambiguous = withPoint ? withPoint : firstAmbiguous(DecimalMark::Comma))
                warnOfThousands(*ambiguous, diagnostics);
            else
                noteDecimalCommas(diagnostics);
            return {name(), std::move(*reals)};
        }
        const auto isNumber = [&](const CsvRow& row) {
            const CsvCell& own = cell(row);
            return !isQuotedText(own) && (number(own.text, DecimalMark::Point) || number(own.text, DecimalMark::Comma));
        };
        const auto isFilledNumber = [&](const CsvRow& row) { return !cell(row).text.empty() && isNumber(row); };
        if (std::ranges::any_of(rows_, isFilledNumber)) {
            const auto odd = std::ranges::find_if_not(rows_, isNumber);
            diagnostics.warn("Column '" + name() + "' was read as text, because " +
                             (odd == rows_.end() ? "it mixes decimal points and commas; use one of them."
                                                 : "'" + cell(*odd).text + "' on line " + std::to_string(odd->line) +
                                                       " is not a number; correct that cell if you need the numbers."));
        }
        Column::Texts texts;
        for (const CsvRow& row : rows_)
            texts.push_back(withoutApostrophe(cell(row).text));
        return {name(), std::move(texts)};
    }

    CsvCell header_;
    std::span<const CsvRow> rows_;
    std::size_t index_;
    char separator_;
    std::optional<Column::Reals> byPoint_;
    std::optional<Column::Reals> byComma_;
};

} // namespace

std::vector<Column> typedColumns(std::span<const CsvRow> rows, std::size_t width, char separator,
                                 ReadDiagnostics& diagnostics) {
    std::vector<CsvColumn> read;
    std::set<DecimalMark> marks;
    for (std::size_t index = 0; index < width; ++index) {
        if (const auto mark = read.emplace_back(rows, index, separator).onlyMark())
            marks.insert(*mark);
    }
    std::vector<Column> columns;
    columns.reserve(width);
    for (const CsvColumn& column : read)
        columns.push_back(column.typed(marks, diagnostics));
    return columns;
}

} // namespace gyxel

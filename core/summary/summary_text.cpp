#include "core/summary/summary_text.h"

#include "core/base/text.h"
#include "core/summary/column_numbers.h"
#include "core/summary/quantity.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace gyxel {
namespace {

struct Noun {
    std::string one;
    std::string several;
};

Noun nounFor(std::string_view operatorId, const Table* objects) {
    constexpr std::array<std::array<std::string_view, 3>, 10> nouns{{{"count_spots", "cell", "cells"},
                                                                     {"nucleus_and", "cell", "cells"},
                                                                     {"nuclei", "nucleus", "nuclei"},
                                                                     {"cell", "cell", "cells"},
                                                                     {"fibre", "fibre", "fibres"},
                                                                     {"pore", "pore", "pores"},
                                                                     {"spot", "spot", "spots"},
                                                                     {"branch", "branch", "branches"},
                                                                     {"neck", "neck", "necks"},
                                                                     {"throat", "throat", "throats"}}};
    for (const auto& [word, one, several] : nouns) {
        if (operatorId.find(word) != std::string_view::npos)
            return {std::string(one), std::string(several)};
    }
    for (const auto& [word, one, several] : nouns) {
        if (objects && word != "cell" && objects->find(word))
            return {std::string(one), std::string(several)};
    }
    return {"object", "objects"};
}

std::string spokenName(std::string name) {
    static const std::map<std::string, std::string> known{{"sample_area", "area looked at"},
                                                          {"sample_volume", "volume looked at"},
                                                          {"bv_tv", "BV/TV"},
                                                          {"bs_bv", "BS/BV"},
                                                          {"tb_th", "Tb.Th"},
                                                          {"tb_sp", "Tb.Sp"},
                                                          {"tb_n", "Tb.N"},
                                                          {"tb_th_sd", "SD of Tb.Th"},
                                                          {"tb_sp_sd", "SD of Tb.Sp"},
                                                          {"euler", "Euler number"}};
    if (const auto found = known.find(name); found != known.end())
        return found->second;
    std::ranges::replace(name, '_', ' ');
    return name;
}

std::string capitalized(std::string text) {
    if (!text.empty() && text[0] >= 'a' && text[0] <= 'z')
        text[0] = static_cast<char>(text[0] - 'a' + 'A');
    return text;
}

bool isMeasure(const Column& column) {
    return column.isNumeric() && !namesPage(column) && column.name != "series" &&
           (column.role == ColumnRole::None || column.role == ColumnRole::Angle);
}

/// The value of a column, or the range of its values. Empty if it has none.
std::string columnRange(const Table& table, const Column& column) {
    const std::vector<double> cells = finiteNumbersOf(column);
    if (cells.empty())
        return {};
    const auto [least, most] = std::ranges::minmax(cells);
    const bool isShare = column.name == "covered" || column.name == "bv_tv" || column.name.ends_with("porosity") ||
                         column.name.ends_with("fraction");
    return isShare ? quantityPair(100 * least, " to ", 100 * most, "%")
                   : quantityPair(least, " to ", most, unitOf(table, column));
}

/// What the pages of a table are: "frame", or "page" if several axes vary.
std::string pageWord(const Table& table) {
    std::vector<std::string> axes;
    for (const char* axis : {"channel", "slice", "frame"}) {
        if (table.find(axis))
            axes.emplace_back(axis);
    }
    return table.find("file") ? "image" : axes.size() == 1 ? axes.front() : "page";
}

bool hasRowForEachPage(const Table& table) {
    const Column* pages = table.find("page");
    if (objectTableAmong({&table}) || table.plot() || table.rowCount() == 0)
        return false;
    if (table.rowCount() == 1 || table.find(ColumnRole::Warnings) || table.find("warning"))
        return true;
    const std::vector<double> cells = pages ? finiteNumbersOf(*pages) : std::vector<double>();
    return std::set(cells.begin(), cells.end()).size() == table.rowCount();
}

/// Collects the clauses of the sentence and the facts, and uses each name of a column once.
class SummaryWriter {
public:
    SummaryWriter(const std::vector<const Table*>& tables, std::string_view operatorId)
        : tables_(tables), objects_(objectTableAmong(tables)), noun_(nounFor(operatorId, objects_)),
          isByLength_(operatorId == "measure_fibres") {
        std::ranges::copy_if(tables, std::back_inserter(totals_), [](const Table* t) { return hasRowForEachPage(*t); });
        std::ranges::stable_partition(totals_, [](const Table* each) { return each->find("warning") != nullptr; });
    }

    SummaryText write() {
        for (const char* name : {"porosity", "bv_tv", "tb_th", "tb_sp"})
            addClause(name);
        const auto summary = std::ranges::find_if(totals_, [](const Table* each) {
            return each->find("count") && each->find("count")->isNumeric() && each->find("warning");
        });
        // The count of a bone is that of its pieces, which is no part of the answer.
        const bool counts = summary != totals_.end() && !(*summary)->find("bv_tv");
        if (counts)
            countBySummary(**summary);
        else if (objects_)
            countRows();
        if (objects_)
            describeSpread();
        for (const Table* table : tables_)
            describeTransport(*table);
        const bool lacksClauses = clauses_.empty();
        for (const Table* table : totals_) {
            for (const Column& column : table->columns()) {
                if (lacksClauses && clauses_.size() < 3)
                    addClause(column.name);
                else if (const std::string value = take(*table, column); !value.empty())
                    facts_.push_back({capitalized(spokenName(column.name)), value});
            }
        }
        if (clauses_.empty())
            describeShape(*tables_.front());
        else if (!counts && !objects_ && !totals_.empty() && totals_.front()->rowCount() > 1)
            clauses_.back() += ", over " + pagesOf(*totals_.front());
        return {capitalized(join(clauses_, ", ")), facts_};
    }

private:
    static std::string pagesOf(const Table& table) {
        return std::to_string(table.rowCount()) + " " + pageWord(table) + "s";
    }

    std::string take(const Table& table, const Column& column) {
        const bool repeats = column.name == noun_.several || column.name.starts_with("spans") ||
                             (column.name == "covered" && used_.contains("porosity"));
        return isMeasure(column) && !repeats && used_.insert(column.name).second ? columnRange(table, column) : "";
    }

    void addClause(const std::string& name) {
        for (const Table* table : totals_) {
            const Column* column = table->find(name);
            if (const std::string value = column ? take(*table, *column) : ""; !value.empty())
                clauses_.push_back(spokenName(name) + " " + value);
        }
    }

    std::string counted(double least, double most) const {
        if (most == 0)
            return "no " + noun_.several + " found";
        return quantityPair(least, " to ", most, "") + " " + (least == 1 && most == 1 ? noun_.one : noun_.several);
    }

    void countBySummary(const Table& summary) {
        used_.insert("count");
        const std::vector<double> counts = finiteNumbersOf(summary.column("count"));
        if (counts.empty())
            return;
        const auto [least, most] = std::ranges::minmax(counts);
        clauses_.push_back(counted(least, most));
        if (summary.rowCount() > 1)
            clauses_.back() += (most == 0 ? " in " : " in each of ") + pagesOf(summary);
        const auto isMedian = [](const Column& column) { return column.name.starts_with("median_"); };
        if (const auto median = std::ranges::find_if(summary.columns(), isMedian); median != summary.columns().end())
            addClause(median->name);
        if (isByLength_ && most > 0)
            facts_.push_back({"Median", "weighted by length"});
    }

    void countRows() {
        const auto rows = static_cast<double>(objects_->rowCount());
        const Column* channels = objects_->find("channel");
        const Column* pages = objects_->find("page");
        std::map<double, double> rowsByPage;
        for (const double page : channels ? finiteNumbersOf(*channels)
                                 : pages  ? finiteNumbersOf(*pages)
                                          : std::vector<double>())
            ++rowsByPage[page];
        if (channels && !rowsByPage.empty()) {
            // The same objects have a row in each channel.
            const auto [least, most] =
                std::ranges::minmax_element(rowsByPage, {}, [](const auto& each) { return each.second; });
            clauses_.push_back(counted(least->second, most->second) + " per channel");
        } else {
            clauses_.push_back(counted(rows, rows));
            if (rowsByPage.size() > 1)
                clauses_.back() +=
                    " in " + std::to_string(rowsByPage.size()) + " " + pageWord(*objects_) + "s together";
        }
        const Column* size = mainMeasureOf(*objects_);
        if (const std::vector<double> cells = size ? finiteNumbersOf(*size) : std::vector<double>(); !cells.empty())
            clauses_.push_back("median " + spokenName(size->name) + " " +
                               quantityText(medianOfNumbers(cells), unitOf(*objects_, *size)));
    }

    void describeSpread() {
        const Column* size = mainMeasureOf(*objects_);
        if (const std::vector<double> cells = size ? finiteNumbersOf(*size) : std::vector<double>(); cells.size() > 1) {
            const auto count = static_cast<double>(cells.size());
            const double mean = std::accumulate(cells.begin(), cells.end(), 0.0) / count;
            double squares = 0;
            for (const double cell : cells)
                squares += (cell - mean) * (cell - mean);
            const std::string unit = unitOf(*objects_, *size);
            facts_.push_back({"Mean " + spokenName(size->name) + " ± SD",
                              quantityPair(mean, " ± ", std::sqrt(squares / (count - 1)), unit)});
            const double lower = quantileOfNumbers(cells, 0.25);
            facts_.push_back({"Quartiles", quantityPair(lower, " to ", quantileOfNumbers(cells, 0.75), unit)});
        }
        if (const Column* border = objects_->find("touches_border"); border && !objects_->find("page")) {
            if (const auto cut = std::ranges::count(finiteNumbersOf(*border), 1.0); cut > 0)
                facts_.push_back({"Cut by the border", std::to_string(cut)});
        }
    }

    /// The table of `diffusion` has a row for each axis.
    void describeTransport(const Table& table) {
        const Column* axes = table.find("axis");
        const Column* factors = table.find("tortuosity_factor");
        if (!axes || !factors || table.rowCount() == 0 || table.rowCount() > 3 || table.find("page"))
            return;
        std::vector<std::string> parts;
        for (std::size_t row = 0; row < table.rowCount(); ++row) {
            const double factor = factors->number(row);
            parts.push_back((std::isfinite(factor) ? roundedNumber(factor) : "no path") + " along " + axes->text(row));
        }
        used_.insert(factors->name);
        if (clauses_.empty())
            clauses_.push_back("tortuosity factor: " + join(parts, ", "));
        else
            facts_.push_back({"Tortuosity factor", join(parts, ", ")});
    }

    void describeShape(const Table& table) {
        const std::string rows = std::to_string(table.rowCount());
        const Column* measures = table.find("measure");
        if (table.plot() && table.find("from") && table.find("to") && !table.find("page"))
            clauses_.push_back("histogram of " + spokenName(table.plot()->x) + ", in " + rows + " bins");
        else if (measures && table.find("mean") && table.rowCount() == 1 &&
                 std::isfinite(table.column("mean").number(0)))
            clauses_.push_back("mean " + spokenName(measures->text(0)) + " " +
                               roundedNumber(table.column("mean").number(0)));
        else
            clauses_.push_back(table.rowCount() == 0 ? "no rows" : rows + (table.rowCount() == 1 ? " row" : " rows"));
    }

    const std::vector<const Table*>& tables_;
    const Table* objects_;
    Noun noun_;
    bool isByLength_;
    /// The tables that have one row for each page, the summary first.
    std::vector<const Table*> totals_;
    std::set<std::string> used_;
    std::vector<std::string> clauses_;
    std::vector<SummaryFact> facts_;
};

} // namespace

SummaryText summaryText(const std::vector<const Table*>& tables, std::string_view operatorId) {
    return tables.empty() ? SummaryText() : SummaryWriter(tables, operatorId).write();
}

const Table* objectTableAmong(const std::vector<const Table*>& tables) {
    const auto listsObjects = [](const Table* table) {
        // A CSV file keeps no roles. A column of that name with another role refers to the rows of another table.
        const auto isKey = [&](const char* name) {
            return table->find(name) && table->find(name)->role == ColumnRole::None;
        };
        return table->find(ColumnRole::ObjectKey) || table->find(ColumnRole::BranchKey) || table->find("neck") ||
               std::ranges::any_of(std::array{"label", "fibre", "pore"}, isKey);
    };
    const auto found = std::ranges::find_if(tables, listsObjects);
    return found == tables.end() ? nullptr : *found;
}

const Column* mainMeasureOf(const Table& table) {
    for (const char* name : {"ratio", "spots", "area", "volume", "width", "diameter", "length"}) {
        if (const Column* column = table.find(name); column && column->isNumeric())
            return column;
    }
    return nullptr;
}

} // namespace gyxel

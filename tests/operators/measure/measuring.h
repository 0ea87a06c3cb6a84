#pragma once

#include "core/files/value_file.h"
#include "operators/measure/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"
#include "tests/reference/measures.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

namespace gyxel::test {

inline const Operators& measuring() {
    static const Operators operators{measure::declareOperators};
    return operators;
}

inline double cellOf(const Table& table, std::string_view column, std::size_t row = 0) {
    return table.column(column).number(row);
}

/// A column's cells, separated by spaces.
inline std::string cellsOf(const Table& table, std::string_view column) {
    std::string cells;
    for (std::size_t row = 0; row < table.rowCount(); ++row)
        cells += (row > 0 ? " " : "") + table.column(column).text(row);
    return cells;
}

/// The name of the column that has `role`, or an empty text.
inline std::string columnWith(const Table& table, ColumnRole role) {
    return table.find(role) ? table.find(role)->name : "";
}

inline Diagnostics diagnosticsOf(const std::string& id, const std::vector<Value>& inputs) {
    Registry registry;
    measure::declareOperators(registry);
    std::vector<ValuePtr> shared(inputs.size());
    std::ranges::transform(inputs, shared.begin(), share);
    Progress progress;
    return invoke(*registry.find(id), shared, {}, progress).diagnostics;
}

/// The names of the columns of numbers that have an empty or infinite cell.
inline std::string columnsNotFinite(const Table& table) {
    std::string names;
    for (const Column& column : table.columns()) {
        bool isFinite = true;
        for (std::size_t row = 0; column.isNumeric() && row < column.size(); ++row)
            isFinite = isFinite && std::isfinite(column.number(row));
        names += isFinite ? "" : column.name + " ";
    }
    return names;
}

inline Image publicImage(const std::filesystem::path& path) {
    return std::get<Image>(readValue(dataFolder() / path).value);
}

/// Noise of several densities in frames down to 1×1, some of them views into a larger image.
inline std::vector<cv::Mat> awkwardMasks() {
    std::vector<cv::Mat> masks;
    for (const cv::Size size : {cv::Size(1, 1), {1, 9}, {9, 1}, {2, 2}, {17, 5}, {41, 37}}) {
        for (const double density : {0.0, 0.3, 0.6, 0.8, 0.95, 1.0}) {
            const cv::Mat larger = randomMask(size + cv::Size(3, 2), density, static_cast<int>(masks.size()));
            masks.push_back(larger(cv::Rect({1, 1}, size)));
        }
    }
    return masks;
}

} // namespace gyxel::test

#define GYXEL_WITHIN(actual, expected, tolerance)                                                                      \
    do {                                                                                                               \
        const double foundValue = (actual);                                                                            \
        QVERIFY2(std::abs(foundValue - (expected)) <= (tolerance),                                                     \
                 qPrintable(QString("%1 is %2, not %3").arg(#actual).arg(foundValue).arg(expected)));                  \
    } while (false)

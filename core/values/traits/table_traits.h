#pragma once

#include "core/values/axes.h"
#include "core/values/calibration.h"
#include "core/values/table.h"
#include "core/values/traits/value_traits.h"

namespace gyxel {

template <>
struct ValueTraits<Table> {
    static std::string describe(const Table& /*table*/) { return "a table"; }
    static std::size_t byteCount(const Table& table) {
        return table.rowCount() * table.columns().size() * sizeof(double);
    }
    static Axes axes(const Table& /*table*/) { return {}; }
    static Table page(const Table& table, int /*index*/) { return table; }
    static Calibration calibration(const Table& /*table*/) { return {}; }
    static void calibrate(Table& /*table*/, const Calibration& /*calibration*/) {}

    /// The columns of the axes come last, so that every other column has the same place with them as without.
    static Table stack(const std::vector<const Table*>& parts, const Axes& axes) {
        Table all;
        Column::Integers pages;
        for (std::size_t page = 0; page < parts.size(); ++page) {
            all.append(*parts[page]);
            pages.resize(all.rowCount(), static_cast<std::int64_t>(page) + 1);
        }
        std::vector<Column> columns{{"page", pages, ColumnRole::Page}};
        columns.insert(columns.end(), all.columns().begin(), all.columns().end());
        const auto addAxis = [&](const char* name, int length, int Position::* axis) {
            if (length == 1 || all.find(name))
                return;
            Column::Integers cells = pages;
            for (std::int64_t& cell : cells)
                cell = axes.positionOf(static_cast<int>(cell) - 1).*axis + 1;
            columns.push_back({name, std::move(cells), ColumnRole::Axis});
        };
        addAxis("channel", axes.channelCount(), &Position::channel);
        addAxis("slice", axes.slices, &Position::slice);
        addAxis("frame", axes.frames, &Position::frame);
        return Table(std::move(columns), all.plot());
    }
};

} // namespace gyxel

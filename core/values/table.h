#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace gyxel {

/// What a column means, for those who link, plot or average it.
enum class ColumnRole {
    None,      ///< A measurement, or a text.
    ObjectKey, ///< The label of the object that the row describes.
    BranchKey, ///< The number of a branch of a graph, from 1.
    Index,     ///< Another number that counts or names rows, and measures nothing.
    Page,      ///< From 1.
    Axis,      ///< A channel, a slice or a frame, from 1.
    X,         ///< With `Y`, a place.
    Y,
    StartX, ///< With the next three, a segment to draw over the image, in pixels.
    StartY,
    EndX,
    EndY,
    Accepted, ///< 1 if the row's segment was used, 0 if it was only considered.
    Caption,  ///< A text to show beside the row's segment.
    Angle,    ///< An orientation in degrees, which repeats every 180.
    Warnings, ///< The warnings of the row's page.
    Z,        ///< With `X` and `Y`, a place in a volume.
};

std::string_view name(ColumnRole role);
std::optional<ColumnRole> parseColumnRole(std::string_view text);

struct Column {
    using Integers = std::vector<std::int64_t>;
    using Reals = std::vector<double>;
    using Texts = std::vector<std::string>;

    std::string name;
    std::variant<Integers, Reals, Texts> cells;
    ColumnRole role = ColumnRole::None;
    /// Such as "µm²" or "°". Empty for a pure number, and where it is not known.
    std::string unit;

    std::size_t size() const;
    bool isNumeric() const { return !std::holds_alternative<Texts>(cells); }
    /// NaN for a text.
    double number(std::size_t row) const;
    /// A number in full, with a decimal point; NaN is the empty text.
    std::string text(std::size_t row) const;

    /// Compares name and cells, which is what a CSV file keeps. Two NaN cells are equal.
    bool operator==(const Column& other) const;
};

/// Says that a table opens as a plot, and of which columns.
struct Plot {
    enum class Style { Bars, Line, Scatter };

    Style style = Style::Line;
    std::string x;
    std::string y;

    bool operator==(const Plot&) const = default;
};

/// Named, typed columns of one length.
class Table {
public:
    Table() = default;
    /// Throws `std::logic_error` on columns of unequal length.
    explicit Table(std::vector<Column> columns, std::optional<Plot> plot = std::nullopt);

    const std::vector<Column>& columns() const { return columns_; }
    std::size_t rowCount() const { return columns_.empty() ? 0 : columns_.front().size(); }
    const std::optional<Plot>& plot() const { return plot_; }

    /// Null if there is no such column.
    const Column* find(std::string_view name) const;
    const Column* find(ColumnRole role) const;
    /// Throws an `Error` that lists the columns.
    const Column& column(std::string_view name) const;

    /// The same table with `column` in front.
    Table withLeadingColumn(Column column) const;
    /// Adds the rows of a table with the same columns; a table with no columns takes them over. Throws `Error`.
    void append(const Table& rows);

    bool operator==(const Table&) const = default;

private:
    std::vector<Column> columns_;
    std::optional<Plot> plot_;
};

} // namespace gyxel

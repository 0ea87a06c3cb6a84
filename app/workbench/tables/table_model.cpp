#include "app/workbench/tables/table_model.h"

#include "app/workbench/theme/strings.h"
#include "core/base/text.h"

#include <QRegularExpression>

#include <cmath>
#include <numeric>

namespace gyxel {
namespace {

QString inertText(const std::string& cell) {
    static const QRegularExpression breaks(R"([\t\r\n])");
    static const QRegularExpression formula(R"(^\s*[=+\-@"])");
    const QString text = toQt(cell).replace(breaks, " ");
    return text.contains(formula) ? "'" + text : text;
}

} // namespace

const Table& TableModel::table() const {
    static const Table none;
    const auto* held = std::get_if<Table>(value_.get());
    return held ? *held : none;
}

void TableModel::setValue(ValuePtr value) {
    beginResetModel();
    value_ = std::move(value);
    arrange();
    endResetModel();
}

void TableModel::sort(int column, Qt::SortOrder direction) {
    sortColumn_ = column;
    direction_ = direction;
    setValue(value_);
}

void TableModel::arrange() {
    order_.resize(table().rowCount());
    std::iota(order_.begin(), order_.end(), 0);
    if (sortColumn_ < 0 || sortColumn_ >= columnCount())
        return;
    const auto sortBy = [&]<class Cell>(const std::vector<Cell>& cells) {
        std::ranges::stable_sort(order_, [&](std::size_t a, std::size_t b) {
            if constexpr (std::is_floating_point_v<Cell>) {
                if (std::isnan(cells[a]) || std::isnan(cells[b]))
                    return !std::isnan(cells[a]);
            }
            return direction_ == Qt::AscendingOrder ? cells[a] < cells[b] : cells[b] < cells[a];
        });
    };
    std::visit(sortBy, table().columns()[sortColumn_].cells);
}

int TableModel::lineOf(std::size_t row) const {
    return static_cast<int>(std::ranges::find(order_, row) - order_.begin());
}

QString TableModel::asText(const std::vector<int>& lines) const {
    QStringList cells;
    for (const Column& column : table().columns())
        cells << inertText(column.name);
    QString text = cells.join('\t') + '\n';
    for (const int line : lines) {
        cells.clear();
        for (const Column& column : table().columns())
            cells << (column.isNumeric() ? toQt(column.text(rowAt(line))) : inertText(column.text(rowAt(line))));
        text += cells.join('\t') + '\n';
    }
    return text;
}

int TableModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(order_.size());
}

int TableModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(table().columns().size());
}

QVariant TableModel::data(const QModelIndex& index, int role) const {
    const Column& column = table().columns().at(index.column());
    if (role == Qt::TextAlignmentRole)
        return static_cast<int>((column.isNumeric() ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter);
    if (role != Qt::DisplayRole)
        return {};
    const std::size_t row = rowAt(index.row());
    const bool rounded = std::holds_alternative<Column::Reals>(column.cells) && std::isfinite(column.number(row));
    return toQt(rounded ? formatNumber(column.number(row), 6) : column.text(row));
}

QVariant TableModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation == Qt::Horizontal && role == Qt::DisplayRole && section < columnCount())
        return toQt(table().columns()[section].name);
    return QAbstractTableModel::headerData(section, orientation, role);
}

} // namespace gyxel

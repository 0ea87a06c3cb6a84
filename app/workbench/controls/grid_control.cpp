#include "app/workbench/controls/grid_control.h"

#include "app/workbench/theme/number_fields.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"
#include "core/base/text.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QMouseEvent>
#include <QTableWidget>

namespace gyxel {

GridControl::GridControl(const Parameter& parameter)
    : symbols_(parameter.choices), columns_(new WholeNumberField), rows_(new WholeNumberField),
      table_(new QTableWidget) {
    auto* sizes = new QHBoxLayout;
    sizes->addWidget(columns_, 1);
    sizes->addWidget(new QLabel("×"));
    sizes->addWidget(rows_, 1);
    columns_->setAccessibleName(tr("Columns"));
    rows_->setAccessibleName(tr("Rows"));
    for (QSpinBox* box : {columns_, rows_}) {
        box->setRange(1, 31);
        box->setKeyboardTracking(false);
        connect(box, &QSpinBox::valueChanged, this, &GridControl::resizeGrid);
    }
    for (QHeaderView* header : {table_->horizontalHeader(), table_->verticalHeader()}) {
        header->hide();
        header->setMinimumSectionSize(4);
    }
    table_->setAccessibleName(toQt(parameter.name));
    table_->setSelectionMode(QAbstractItemView::NoSelection);
    table_->setTabKeyNavigation(false);
    table_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    table_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    if (symbols_.empty()) {
        connect(table_, &QTableWidget::itemChanged, this, [this](const QTableWidgetItem* item) {
            const auto number = typedNumber(item->text());
            setCell(item->row(), item->column(), number ? formatNumber(*number) : cells_[item->row()][item->column()],
                    false);
        });
    } else {
        table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
        table_->installEventFilter(this);
        table_->viewport()->installEventFilter(this);
    }
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addLayout(sizes);
    column->addWidget(table_, 0, Qt::AlignHCenter);
    setFocusProxy(table_);
}

std::string GridControl::blank() const {
    return symbols_.empty() ? "0" : std::ranges::count(symbols_, "?") > 0 ? "?" : ".";
}

void GridControl::display(const Argument& value, const Argument* /*reading*/) {
    Cells cells;
    std::size_t width = 1;
    for (const std::string& line : splitText(toText(value), '/')) {
        auto& row = cells.emplace_back();
        for (const std::string& word : splitText(line, ' ')) {
            if (symbols_.empty() && !word.empty())
                row.push_back(word);
            for (const char symbol : symbols_.empty() ? "" : word)
                row.emplace_back(1, symbol);
        }
        width = std::max(width, row.size());
    }
    for (auto& row : cells)
        row.resize(width, blank());
    if (std::exchange(cells_, cells) != cells)
        fillTable();
}

void GridControl::fillTable() {
    const QSignalBlocker quietTable(table_);
    const QSignalBlocker quietColumns(columns_);
    const QSignalBlocker quietRows(rows_);
    const auto height = static_cast<int>(cells_.size());
    const auto width = static_cast<int>(cells_[0].size());
    for (const auto& [box, count] : {std::pair(columns_, width), std::pair(rows_, height)}) {
        box->setMaximum(std::max(box->maximum(), count));
        box->setValue(count);
    }
    table_->setRowCount(height);
    table_->setColumnCount(width);
    const int side = std::clamp(220 / std::max(width, height), 4, symbols_.empty() ? 44 : 30);
    table_->horizontalHeader()->setDefaultSectionSize(side);
    table_->verticalHeader()->setDefaultSectionSize(side);
    table_->setFixedSize(side * width + 2 * table_->frameWidth(), side * height + 2 * table_->frameWidth());
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            if (!table_->item(y, x))
                table_->setItem(y, x, new QTableWidgetItem);
            QTableWidgetItem& item = *table_->item(y, x);
            const std::string& cell = cells_[y][x];
            const bool isOrigin = x == width / 2 && y == height / 2;
            item.setText(cell != "#" && cell != "." ? toQt(cell) : isOrigin ? "+" : "");
            item.setData(Qt::AccessibleTextRole, toQt(cell));
            item.setTextAlignment(Qt::AlignCenter);
            item.setBackground(cell == "#"   ? palette().highlight()
                               : cell == "?" ? QBrush(colourOf(Tone::Line))
                                             : QBrush());
            item.setForeground(cell == "#" ? QBrush(Qt::white) : QBrush());
        }
    }
}

void GridControl::resizeGrid() {
    // The origin, at half the size rounded down, keeps its cell.
    Cells resized(rows_->value(), std::vector(columns_->value(), blank()));
    const auto height = static_cast<int>(cells_.size());
    const auto width = static_cast<int>(cells_[0].size());
    for (int y = 0; y < rows_->value(); ++y) {
        for (int x = 0; x < columns_->value(); ++x) {
            const QPoint old(x - columns_->value() / 2 + width / 2, y - rows_->value() / 2 + height / 2);
            if (QRect(0, 0, width, height).contains(old))
                resized[y][x] = cells_[old.y()][old.x()];
        }
    }
    cells_ = resized;
    commit(false);
}

void GridControl::advance(int row, int column) {
    const auto next = std::ranges::find(symbols_, cells_[row][column]) - symbols_.begin() + 1;
    brush_ = symbols_[next % symbols_.size()];
    setCell(row, column, brush_, true);
}

void GridControl::setCell(int row, int column, const std::string& text, bool dragging) {
    cells_[row][column] = text;
    commit(dragging);
}

void GridControl::commit(bool dragging) {
    fillTable();
    std::vector<std::string> lines;
    for (const auto& row : cells_)
        lines.push_back(join(row, symbols_.empty() ? " " : ""));
    emit edited(join(lines, "/"), dragging);
}

bool GridControl::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = event->type();
    if (type == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Space && table_->currentItem()) {
        advance(table_->currentRow(), table_->currentColumn());
        emit released();
        return true;
    }
    const auto* mouse = dynamic_cast<QMouseEvent*>(event);
    if (!mouse || watched != table_->viewport() || !isEnabled())
        return false;
    const QModelIndex cell = table_->indexAt(mouse->position().toPoint());
    if (type == QEvent::MouseButtonRelease)
        emit released();
    else if (cell.isValid() && mouse->buttons() == Qt::LeftButton && type != QEvent::MouseMove)
        advance(cell.row(), cell.column());
    else if (cell.isValid() && mouse->buttons() == Qt::LeftButton && !brush_.empty())
        setCell(cell.row(), cell.column(), brush_, true);
    return false;
}

} // namespace gyxel

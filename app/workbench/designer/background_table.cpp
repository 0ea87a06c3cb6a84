#include "app/workbench/designer/background_table.h"

#include "app/workbench/theme/strings.h"

#include <QHeaderView>
#include <QLabel>
#include <QTableView>

namespace gyxel {

/// A table with its real numbers to three decimals, as the thesis prints errors.
class FigureModel : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    void setTable(const Table& table) {
        beginResetModel();
        table_ = table;
        endResetModel();
    }

    int rowCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(table_.rowCount()); }
    int columnCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(table_.columns().size()); }

    QVariant data(const QModelIndex& index, int role) const override {
        const Column& column = table_.columns()[index.column()];
        if (role == Qt::TextAlignmentRole)
            return static_cast<int>((column.isNumeric() ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter);
        if (role != Qt::DisplayRole)
            return {};
        return std::holds_alternative<Column::Reals>(column.cells) ? QString::number(column.number(index.row()), 'f', 3)
                                                                   : toQt(column.text(index.row()));
    }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        if (orientation == Qt::Vertical)
            return {};
        if (role == Qt::TextAlignmentRole)
            return data(createIndex(0, section), role);
        return role == Qt::DisplayRole ? toQt(table_.columns()[section].name) : QVariant();
    }

private:
    Table table_;
};

BackgroundTable::BackgroundTable(const QString& accessibleName, QWidget* parent)
    : QStackedWidget(parent), model_(new FigureModel(this)), view_(new QTableView), note_(new QLabel(tr("Working…"))) {
    note_->setAlignment(Qt::AlignCenter);
    note_->setTextFormat(Qt::PlainText);
    note_->setWordWrap(true);
    note_->setMargin(24);
    view_->setAccessibleName(accessibleName);
    view_->setModel(model_);
    view_->setAlternatingRowColors(true);
    view_->setShowGrid(false);
    view_->setTabKeyNavigation(false);
    view_->setWordWrap(false);
    view_->setSelectionBehavior(QAbstractItemView::SelectRows);
    view_->setSelectionMode(QAbstractItemView::SingleSelection);
    view_->verticalHeader()->hide();
    view_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    view_->horizontalHeader()->setMinimumSectionSize(52);
    view_->horizontalHeader()->setHighlightSections(false);
    addWidget(note_);
    addWidget(view_);
}

void BackgroundTable::showTable(const Table& table) {
    model_->setTable(table);
    view_->resizeColumnsToContents();
    for (int i = 0; i < model_->columnCount({}); ++i)
        view_->setColumnWidth(i, view_->columnWidth(i) + 14);
    view_->setEnabled(true);
    setCurrentWidget(view_);
}

void BackgroundTable::compute(std::function<Table(Progress&)> work) {
    note_->setText(tr("Working…"));
    view_->setEnabled(false);
    const auto run = [this, work = std::move(work)](RunningTask& task) -> Continuation {
        return [this, table = work(task.progress)] { showTable(table); };
    };
    tasks_.start(run, [this](const std::string& reason) {
        note_->setText(toQt(reason));
        setCurrentWidget(note_);
    });
}

} // namespace gyxel
